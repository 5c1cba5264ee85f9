// Draws the scenes without WebGL, through a depth buffer of its own.
"use strict";

/** @typedef {THREE.MeshBasicMaterial} Material */

/** The light that falls on every face, and that which comes from over the viewer's left shoulder. */
const LIGHT = { ambient: 0.55, lamp: 0.55, from: [-1, 2, 2] };

/** A line is drawn this far in front of the faces that it runs between. */
const LINE_LIFT_PIXELS = 3;

/** The part of THREE.WebGLRenderer that a Viewer uses. */
class Raster {
  /** Its canvas has no size until setSize(). */
  constructor() {
    this.domElement = document.createElement("canvas");
    this.image = new ImageData(1, 1);
    /** One over the distance of what each pixel shows, which is linear on the screen. */
    this.nearness = new Float32Array(1);
  }

  /** @param {number} width @param {number} height */
  setSize(width, height) {
    const FINENESS = 1.5; // smooths the edges
    this.image = new ImageData(Math.ceil(FINENESS * width), Math.ceil(FINENESS * height));
    this.nearness = new Float32Array(this.image.width * this.image.height);
    Object.assign(this.domElement, { width: this.image.width, height: this.image.height });
  }

  /** @param {Object3D} scene @param {THREE.PerspectiveCamera} camera */
  render(scene, camera) {
    /** @type {Mesh[]} */
    const objects = [];
    const order = (/** @type {Mesh} */ { material, renderOrder }) =>
      /** @type {Material} */ (material).transparent ? 1 + renderOrder : -Infinity;
    scene.updateMatrixWorld();
    scene.traverseVisible((object) => "geometry" in object && objects.push(/** @type {Mesh} */ (object)));
    this.image.data.fill(0);
    this.nearness.fill(0);
    for (const object of objects.sort((a, b) => order(a) - order(b) || 0)) this.draw(object, camera);
    /** @type {CanvasRenderingContext2D} */ (this.domElement.getContext("2d")).putImageData(this.image, 0, 0);
  }

  /** @param {Mesh} object Or lines. @param {THREE.PerspectiveCamera} camera */
  draw(object, camera) {
    const { index, attributes, drawRange } = /** @type {Geometry} */ (object.geometry);
    const material = /** @type {Material} */ (object.material);
    const position = /** @type {THREE.BufferAttribute} */ (attributes.position);
    const toView = camera.matrixWorldInverse.clone().multiply(object.matrixWorld);
    const { width, height } = this.image;
    const focus = (camera.projectionMatrix.elements[5] * height) / 2;
    const [facet, normal, lamp] = [new THREE.Triangle(), new THREE.Vector3(), vector(LIGHT.from).normalize()];
    const corners = object.type === "Mesh" ? [facet.a, facet.b, facet.c] : [facet.a, facet.b];
    const end = Math.min(drawRange.start + drawRange.count, (index ?? position).count);
    for (let i = drawRange.start; i < end; i += corners.length) {
      for (const [k, point] of corners.entries())
        point.fromBufferAttribute(position, index ? index.getX(i + k) : i + k).applyMatrix4(toView);
      const isBack = corners.length === 3 && facet.getNormal(normal).dot(facet.a) > 0;
      if (corners.some(({ z }) => z > -camera.near) || (isBack && material.side !== THREE.DoubleSide)) continue;
      const light = material.flatShading ? LIGHT.ambient + LIGHT.lamp * Math.max(0, normal.dot(lamp)) : 1;
      for (const p of corners) p.set(width / 2 - (focus * p.x) / p.z, height / 2 + (focus * p.y) / p.z, -1 / p.z);
      if (corners.length === 3) this.fillTriangle(corners, material, light);
      else this.strokeLine(facet.a, facet.b, material, 1 + LINE_LIFT_PIXELS / focus);
    }
  }

  /** @param {Vector[]} corners @param {Material} material @param {number} light */
  fillTriangle(corners, material, light) {
    const [top, middle, bottom] = [...corners].sort((a, b) => a.y - b.y);
    const [long, short] = [new THREE.Vector3(), new THREE.Vector3()];
    for (let y = Math.max(0, Math.ceil(top.y)); y < Math.min(bottom.y, this.image.height); y++) {
      long.lerpVectors(top, bottom, (y - top.y) / (bottom.y - top.y));
      if (y < middle.y) short.lerpVectors(top, middle, (y - top.y) / (middle.y - top.y));
      else short.lerpVectors(middle, bottom, (y - middle.y) / (bottom.y - middle.y));
      if (long.x < short.x) this.paintRow(y, long, short, material, light);
      else this.paintRow(y, short, long, material, light);
    }
  }

  /** @param {Vector} from @param {Vector} to @param {Material} material @param {number} lift For its nearness. */
  strokeLine(from, to, material, lift) {
    const { width, height } = this.image;
    const steps = Math.min(8 * width, Math.ceil(Math.max(1, Math.abs(to.x - from.x), Math.abs(to.y - from.y))));
    const [left, right] = [new THREE.Vector3(), new THREE.Vector3()];
    for (let step = 0; step <= steps; step++) {
      const { x, y, z } = left.lerpVectors(from, to, step / steps);
      if (y >= 0 && y < height - 1)
        this.paintRow(Math.round(y), left.set(x - 0.5, y, z * lift), right.set(x + 0.5, y, z * lift), material, 1);
    }
  }

  /**
   * @param {number} y @param {Vector} left @param {Vector} right
   * @param {Material} material @param {number} light
   */
  paintRow(y, left, right, { color, opacity, depthTest, depthFunc, transparent }, light) {
    const { data, width } = this.image;
    const slope = (right.z - left.z) / (right.x - left.x);
    const showsWhereHidden = depthFunc === THREE.GreaterDepth;
    for (let x = Math.max(0, Math.ceil(left.x)), end = Math.min(right.x, width); x < end; x++) {
      const pixel = y * width + x;
      const nearness = left.z + slope * (x - left.x);
      if (depthTest && nearness < this.nearness[pixel] !== showsWhereHidden) continue;
      if (!transparent) this.nearness[pixel] = nearness;
      const cover = opacity + (data[4 * pixel + 3] / 255) * (1 - opacity);
      const share = opacity / cover;
      data[4 * pixel] += share * (255 * light * color.r - data[4 * pixel]);
      data[4 * pixel + 1] += share * (255 * light * color.g - data[4 * pixel + 1]);
      data[4 * pixel + 2] += share * (255 * light * color.b - data[4 * pixel + 2]);
      data[4 * pixel + 3] = 255 * cover;
    }
  }
}
