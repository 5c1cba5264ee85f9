// A 3D view to turn, move and zoom by pointer, fingers or keys. z points up.
"use strict";

/**
 * @typedef {object} Label
 * @property {string} text
 * @property {"name" | "weak" | "needy"} kind A name is left out while other pieces hide its own.
 * @property {Object3D} on
 * @property {Vector[]} spots Where it may stand, in the frame of `on`, the best first.
 *
 * @typedef {object} Scene
 * @property {Object3D} root
 * @property {Label[]} labels
 * @property {Vector[]} extremes The points that have to be in view.
 * @property {Vector} from The direction from which it is first seen.
 */

const FIELD_OF_VIEW = 12;
/** The room that is kept round a scene, for its labels. */
const MARGIN_PIXELS = 30;
/** A name keeps this far from a mark and its words, if it can. */
const MARK_PIXELS = 70;
/** How long a view must be still before its sketches give way to the true meshes. */
const REST_MS = 300;
/** @type {Record<string, number[]>} How far each key drags, in pixels. */
const ARROWS = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] };
/** @type {Record<string, number>} */
const ZOOM_KEYS = { "+": 0.8, "=": 0.8, "-": 1.25 };

/** @type {(values: number[]) => Vector} */
const vector = (values) => new THREE.Vector3().fromArray(values);

/** @type {() => THREE.WebGLRenderer | Raster} */
function openRenderer() {
  const canvas = element("canvas", "");
  const context = canvas.getContext("webgl", { antialias: true });
  if (!context) return new Raster();
  const renderer = new THREE.WebGLRenderer({ canvas, context, alpha: true });
  renderer.setPixelRatio(Math.min(2, devicePixelRatio));
  return renderer;
}

/** Draws only when something has changed. */
class Viewer {
  /** @param {HTMLElement} frame It can have the focus. */
  constructor(frame) {
    this.frame = frame;
    this.renderer = openRenderer();
    this.camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
    this.camera.up.set(0, 0, 1);
    this.target = new THREE.Vector3();
    const lamp = new THREE.DirectionalLight("#fff", LIGHT.lamp);
    lamp.position.fromArray(LIGHT.from);
    this.camera.add(lamp, lamp.target);
    this.world = new THREE.Scene().add(this.camera, new THREE.AmbientLight("#fff", LIGHT.ambient));
    /** @type {Scene} */
    this.scene = { root: new THREE.Group(), labels: [], extremes: [], from: vector([0, -1, 0]) };
    this.tags = element("div", "tags");
    /** @type {Map<Label, Vector | undefined>} The spot that each had when the view last rested. */
    this.spots = new Map();
    this.size = new THREE.Vector2(1, 1);
    /** The distance from which the whole scene is in view. */
    this.reach = 1;
    this.isDue = false;
    this.restTimer = 0;
    /** @type {Map<number, THREE.Vector2>} */
    this.pointers = new Map();
    frame.prepend(this.renderer.domElement, this.tags);
    this.listen(this.renderer.domElement);
    new ResizeObserver(() => this.fit(this.direction())).observe(frame);
  }

  /** @param {HTMLCanvasElement} canvas */
  listen(canvas) {
    const placeOf = (/** @type {PointerEvent} */ event) => new THREE.Vector2(event.clientX, event.clientY);
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    canvas.oncontextmenu = () => false;
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, placeOf(event));
    };
    canvas.onlostpointercapture = ({ pointerId }) => this.pointers.delete(pointerId);
    canvas.onpointermove = (event) => {
      const [last, now] = [this.pointers.get(event.pointerId), placeOf(event)];
      if (!last) return;
      const other = [...this.pointers.values()].find((place) => place !== last);
      const step = now.clone().sub(last).divideScalar(this.pointers.size);
      if (other) this.zoom((1 + other.distanceTo(last)) / (1 + other.distanceTo(now)));
      this.drag(step.x, step.y, Boolean(other) || event.shiftKey || event.buttons > 1);
      last.copy(now);
    };
    canvas.onwheel = (event) => {
      event.preventDefault();
      this.zoom(Math.exp(THREE.Math.clamp(event.deltaY, -100, 100) / 600));
    };
    this.frame.onkeydown = (event) => {
      const { key } = event;
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (ARROWS[key]) this.drag(ARROWS[key][0], ARROWS[key][1], event.shiftKey);
      else if (ZOOM_KEYS[key]) this.zoom(ZOOM_KEYS[key]);
      else if (key === "0" || key === "Home") this.fit(this.scene.from);
      else return;
      event.preventDefault();
    };
  }

  /** @returns {Vector} From what is looked at to the camera. */
  direction() {
    return this.camera.position.clone().sub(this.target);
  }

  /** @returns {number} The length of a pixel, at what is looked at. */
  pixel() {
    return (2 * this.direction().length() * Math.tan((FIELD_OF_VIEW * Math.PI) / 360)) / this.size.y;
  }

  /** @param {Vector} direction */
  place(direction) {
    this.camera.position.copy(this.target).add(direction);
    this.camera.lookAt(this.target);
    this.camera.updateMatrixWorld(true);
    const distance = direction.length();
    Object.assign(this.camera, { near: distance / 20, far: distance * 1000 }).updateProjectionMatrix();
    this.redraw();
  }

  /** @param {number} right @param {number} down In pixels. @param {boolean} moves Or else it turns. */
  drag(right, down, moves) {
    const [RADIANS_A_PIXEL, FROM_POLE] = [0.008, 0.01];
    const [direction, { up, quaternion }] = [this.direction(), this.camera];
    const slope = direction.angleTo(up);
    const newSlope = THREE.Math.clamp(slope - down * RADIANS_A_PIXEL, FROM_POLE, Math.PI - FROM_POLE);
    if (moves) {
      this.target.addScaledVector(vector([-right, down, 0]).applyQuaternion(quaternion), this.pixel());
    } else {
      direction.applyAxisAngle(up.clone().cross(direction).normalize(), newSlope - slope);
      direction.applyAxisAngle(up, -right * RADIANS_A_PIXEL);
    }
    this.place(direction);
  }

  /** @param {number} factor For the distance. */
  zoom(factor) {
    this.place(
      this.direction()
        .multiplyScalar(factor)
        .clampLength(this.reach / 200, this.reach * 20),
    );
  }

  /** Changes the scene, and leaves the camera where it is. @param {Scene} scene */
  show(scene) {
    this.world.remove(this.scene.root).add(scene.root);
    this.scene = scene;
    this.findSpots();
    this.redraw();
  }

  /**
   * Comes as near as it can with all of the scene in view.
   * @param {Vector} direction @param {number} [width] @param {number} [height]
   */
  fit(direction, width = this.frame.clientWidth, height = this.frame.clientHeight) {
    const { camera, scene, target } = this;
    if (!scene.extremes.length) return;
    if (width && height && !this.size.equals(new THREE.Vector2(width, height))) {
      this.size.set(width, height);
      this.renderer.setSize(width, height, false);
    }
    camera.aspect = this.size.x / this.size.y;
    this.place(direction);
    const toView = camera.quaternion.clone().conjugate();
    const points = scene.extremes.map((point) => point.clone().applyQuaternion(toView));
    const most = (/** @type {(point: Vector) => number} */ value) =>
      points.reduce((found, point) => Math.max(found, value(point)), -Infinity);
    // In x and in y, two sides of the camera's pyramid close in on the points. They meet at the camera.
    const [[x, backForX], [y, backForY]] = [0, 1].map((k) => {
      const share = Math.max(0.1, this.size.getComponent(k) - 2 * MARGIN_PIXELS) / this.size.y;
      const slope = share * Math.tan((FIELD_OF_VIEW * Math.PI) / 360);
      const [high, low] = [1, -1].map((sign) => most((point) => sign * point.getComponent(k) + slope * point.z));
      return [(high - low) / 2, (high + low) / (2 * slope)];
    });
    const middle = (most(({ z }) => z) - most(({ z }) => -z)) / 2;
    this.reach = Math.max(backForX, backForY) - middle;
    target.set(x, y, middle).applyQuaternion(camera.quaternion);
    this.place(direction.clone().setLength(this.reach));
    this.findSpots();
  }

  /** @param {{clientX: number, clientY: number}} event @returns {THREE.Raycaster} */
  rayAt({ clientX, clientY }) {
    const [{ left, top, width, height }, caster] = [this.frame.getBoundingClientRect(), new THREE.Raycaster()];
    caster.setFromCamera({ x: (2 * (clientX - left)) / width - 1, y: 1 - (2 * (clientY - top)) / height }, this.camera);
    return caster;
  }

  /** @param {boolean} areSketches Whether large meshes are to be their sketches. @returns {void} */
  chooseMeshes(areSketches) {
    this.scene.root.traverse((object) => {
      const geometry = /** @type {Geometry | undefined} */ (/** @type {Mesh} */ (object).geometry);
      const range = geometry && geometry.userData[areSketches ? "sketch" : "full"];
      if (range) geometry.setDrawRange(range[0], range[1]);
    });
  }

  /** Finds for each name a spot at which no other piece is in front of its own. */
  findSpots() {
    const { labels, root } = this.scene;
    const pieces = labels.filter(({ kind }) => kind === "name").map(({ on }) => on);
    const eye = this.camera.position;
    root.updateMatrixWorld(true);
    this.chooseMeshes(true);
    /** @type {(label: Label, spot: Vector) => Object3D | undefined} */
    const seenAt = ({ on }, spot) => {
      const [hit] = new THREE.Raycaster(eye, on.localToWorld(spot.clone()).sub(eye).normalize()).intersectObjects(
        pieces,
      );
      return hit && hit.object;
    };
    const marks = labels.filter(({ kind }) => kind !== "name").map(({ on, spots }) => this.onScreen(on, spots[0]));
    const isClear = (/** @type {Label} */ { on }, /** @type {Vector} */ spot) =>
      marks.every((mark) => mark.distanceTo(this.onScreen(on, spot)) > MARK_PIXELS);
    this.spots = new Map();
    for (const label of labels) {
      const clearFirst = [...label.spots].sort((a, b) => Number(isClear(label, b)) - Number(isClear(label, a)));
      const found = label.kind === "name" && clearFirst.find((spot) => seenAt(label, spot) === label.on);
      // A ring may have nothing at any of its spots.
      this.spots.set(
        label,
        found || (label.kind === "name" && seenAt(label, label.spots[0]) ? undefined : label.spots[0]),
      );
    }
  }

  /** @param {Object3D} on @param {Vector} spot In its frame. @returns {THREE.Vector2} In pixels from the top left. */
  onScreen(on, spot) {
    const { x, y, z } = on.localToWorld(spot.clone()).project(this.camera);
    return new THREE.Vector2((1 + x) / 2, z > 1 ? Infinity : (1 - y) / 2).multiply(this.size);
  }

  /** @returns {HTMLElement[]} The labels that are in view, placed in shares of the frame. */
  labelNodes() {
    const LEAST_PIXELS_APART = 20;
    /** @type {THREE.Vector2[]} */
    const taken = [];
    return [...this.spots].flatMap(([{ text, kind, on }, spot]) => {
      if (!spot) return [];
      const place = this.onScreen(on, spot);
      const isCrowded = kind === "name" && taken.some((other) => other.distanceTo(place) < LEAST_PIXELS_APART);
      const [left, top] = [place.x / this.size.x, place.y / this.size.y];
      if (isCrowded || Math.min(left, top) < 0 || Math.max(left, top) > 1) return [];
      if (kind === "name") taken.push(place);
      const node = element("span", kind, text && element("b", "", text));
      Object.assign(node.style, { left: `${100 * left}%`, top: `${100 * top}%` });
      return [node];
    });
  }

  /** Draws at the next frame, and again in full once nothing has changed for a while. */
  redraw() {
    if (!this.isDue) requestAnimationFrame(() => this.draw(true));
    this.isDue = true;
    clearTimeout(this.restTimer);
    this.restTimer = setTimeout(() => {
      this.findSpots();
      this.draw(this.renderer instanceof Raster); // which would hold the page up with a large mesh
    }, REST_MS);
  }

  /** @param {boolean} isMoving Whether a large mesh is drawn as its sketch for now. */
  draw(isMoving) {
    this.chooseMeshes(isMoving);
    this.renderer.render(this.world, this.camera);
    fill(this.tags, ...this.labelNodes());
    this.isDue = false;
  }

  /**
   * WebGL does not keep what it drew, so paper gets a copy. The view is left showing `scene`.
   * @param {Scene} scene @param {number} width @param {number} height
   */
  picture(scene, width, height) {
    this.show(scene);
    this.fit(scene.from, width, height);
    this.draw(false);
    const source = this.renderer.domElement;
    const copy = Object.assign(element("canvas", ""), { width: source.width, height: source.height });
    /** @type {CanvasRenderingContext2D} */ (copy.getContext("2d")).drawImage(source, 0, 0);
    return element("div", "picture", copy, element("div", "tags", ...this.labelNodes()));
  }
}
