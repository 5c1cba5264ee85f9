// A 3D view to turn and zoom, and the meshes that go into it. z points up.
/* global THREE, element */
/* exported Viewer, unpack */
"use strict";

/**
 * A mesh as plan_page.c packs it.
 * @typedef {object} PackedMesh
 * @property {string} name
 * @property {number} plate From 1, or 0 if it fits none.
 * @property {boolean} needs_support
 * @property {number[]} origin
 * @property {number} grain The length of one unit of its coordinates.
 * @property {number} points
 * @property {number[]} triangles How many are plain, spanned and supported.
 * @property {string} packed
 *
 * @typedef {object} Shape A mesh in its place on the bed.
 * @property {string} name
 * @property {number} plate
 * @property {THREE.BufferGeometry} whole
 * @property {THREE.BufferGeometry[]} marked Its plain, spanned and supported triangles.
 * @property {THREE.BufferGeometry} [creases]
 *
 * @typedef {{text: string, on: THREE.Mesh}} Label
 */

const FIELD_OF_VIEW = 24;
const MARGIN = 1.1;
// Edges sharper than this are drawn as lines, unless finding them would stall the page.
const CREASE_ANGLE = (25 * Math.PI) / 180;
const MOST_TRIANGLES_WITH_CREASES = 200000;
// A triangle of fewer grains than this in width has a normal that is mostly rounding.
const SLIVER_GRAINS = 8;

/**
 * @param {THREE.BufferAttribute} position
 * @param {Uint32Array} corners
 * @param {number} grain
 * @returns {THREE.BufferGeometry} The sharp edges. THREE.EdgesGeometry would add those of slivers.
 */
function creasesOf(position, corners, grain) {
  /** @type {Map<number, THREE.Vector3>} */
  const normalBeside = new Map();
  const [ends, triangle] = [[], new THREE.Triangle()];
  const { a, b, c } = triangle;
  for (let i = 0; i < corners.length; i += 3) {
    for (const [k, point] of [a, b, c].entries()) point.fromBufferAttribute(position, corners[i + k]);
    const longest = Math.max(a.distanceTo(b), b.distanceTo(c), c.distanceTo(a));
    if (2 * triangle.getArea() <= SLIVER_GRAINS * grain * longest) continue;
    const normal = triangle.getNormal(new THREE.Vector3());
    for (let k = 0; k < 3; k++) {
      const [from, to] = [corners[i + k], corners[i + ((k + 1) % 3)]];
      const other = normalBeside.get(to * position.count + from);
      if (!other) normalBeside.set(from * position.count + to, normal);
      else if (normal.angleTo(other) > CREASE_ANGLE) ends.push(from, to);
    }
  }
  const creases = new THREE.BufferGeometry().setAttribute("position", position);
  creases.setIndex(ends);
  return creases;
}

/**
 * @param {PackedMesh} mesh
 * @param {number} trianglesOnPage
 * @returns {Shape}
 */
function unpack({ name, plate, origin, grain, points, triangles, packed }, trianglesOnPage) {
  const bytes = atob(packed);
  let at = 0;
  const nextStep = () => {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) value |= ((byte = bytes.charCodeAt(at++)) & 127) << shift;
    return (value >>> 1) ^ -(value & 1);
  };
  const coordinates = new Float32Array(3 * points);
  const last = [0, 0, 0];
  for (let i = 0; i < coordinates.length; i++) coordinates[i] = origin[i % 3] + grain * (last[i % 3] += nextStep());
  const corners = new Uint32Array(3 * triangles.reduce((a, b) => a + b));
  for (let i = 0, corner = 0; i < corners.length; i++) corners[i] = corner += nextStep();

  const [position, index] = [new THREE.BufferAttribute(coordinates, 3), new THREE.BufferAttribute(corners, 1)];
  const box = new THREE.Box3().setFromBufferAttribute(position);
  const geometry = (start, number) => {
    const made = new THREE.BufferGeometry().setAttribute("position", position);
    made.setIndex(index);
    made.setDrawRange(3 * start, 3 * number);
    return Object.assign(made, { boundingBox: box, boundingSphere: box.getBoundingSphere(new THREE.Sphere()) });
  };
  const whole = geometry(0, corners.length / 3);
  let start = 0;
  const marked = triangles.map((number) => geometry((start += number) - number, number));
  const hasCreases = trianglesOnPage <= MOST_TRIANGLES_WITH_CREASES;
  return { name, plate, whole, marked, creases: hasCreases ? creasesOf(position, corners, grain) : undefined };
}

/** Draws only when something has changed. */
class Viewer {
  /**
   * Throws if there is no WebGL.
   * @param {HTMLElement} frame
   */
  constructor(frame) {
    this.frame = frame;
    this.renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.camera.up.set(0, 0, 1);
    const lamp = new THREE.DirectionalLight("#fff", 0.55);
    lamp.position.set(-1, 2, 2);
    this.camera.add(lamp, lamp.target);
    this.scene = new THREE.Scene().add(this.camera, new THREE.AmbientLight("#fff", 0.55));
    this.content = new THREE.Group();
    this.box = new THREE.Box3();
    /** @type {{on: THREE.Mesh, node: HTMLElement}[]} */
    this.labels = [];
    this.isDue = false;
    this.controls = new THREE.OrbitControls(this.camera, this.renderer.domElement);
    this.controls.screenSpacePanning = true;
    this.controls.addEventListener("change", () => this.redraw());
    this.renderer.domElement.addEventListener("webglcontextrestored", () => this.redraw());
    frame.append(this.renderer.domElement);
    new ResizeObserver(() => this.lookFrom(this.camera.position.clone().sub(this.controls.target))).observe(frame);
  }

  /**
   * @param {THREE.Object3D} content
   * @param {THREE.Box3} box What is to fill the view.
   * @param {Label[]} labels
   * @returns {void}
   */
  show(content, box, labels) {
    this.scene.remove(this.content).add(content);
    const nodes = labels.map(({ text, on }) => ({ on, node: element("b", "", text) }));
    for (const { node } of this.labels) node.remove();
    this.frame.append(...nodes.map(({ node }) => node));
    Object.assign(this, { content, box, labels: nodes });
  }

  /**
   * Steps back along `direction` until the whole box is in view.
   * @param {THREE.Vector3} direction
   * @returns {void}
   */
  lookFrom(direction) {
    const { camera, controls, box, frame } = this;
    if (!frame.clientWidth || !frame.clientHeight) return;
    this.renderer.setSize(frame.clientWidth, frame.clientHeight, false);
    camera.aspect = frame.clientWidth / frame.clientHeight;
    camera.position.copy(box.getCenter(controls.target)).add(direction);
    camera.lookAt(controls.target);
    const slope = Math.tan((FIELD_OF_VIEW * Math.PI) / 360) / MARGIN;
    const toView = camera.quaternion.clone().conjugate();
    let distance = 0;
    for (let i = 0; i < 8; i++) {
      const corner = new THREE.Vector3(...[0, 1, 2].map((k) => ((i >> k) & 1 ? box.max : box.min).getComponent(k)));
      const { x, y, z } = corner.sub(controls.target).applyQuaternion(toView);
      distance = Math.max(distance, z + Math.max(Math.abs(x) / camera.aspect, Math.abs(y)) / slope);
    }
    camera.position.copy(direction).setLength(distance).add(controls.target);
    Object.assign(controls, { minDistance: distance / 200, maxDistance: distance * 20 }).update();
    this.redraw();
  }

  /** @returns {void} */
  redraw() {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  /** @returns {void} */
  draw() {
    const { camera } = this;
    const distance = camera.position.distanceTo(this.controls.target);
    Object.assign(camera, { near: distance / 20, far: distance * 1000 }).updateProjectionMatrix();
    this.renderer.render(this.scene, camera);
    for (const { on, node } of this.labels) {
      const { x, y, z } = on.localToWorld(on.geometry.boundingSphere.center.clone()).project(camera);
      Object.assign(node.style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
      node.hidden = Math.abs(z) > 1 || !on.visible;
    }
    this.isDue = false;
  }
}
