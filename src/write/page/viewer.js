// A 3D view to turn and zoom. z points up.
/* global THREE, element */
/* exported Viewer */
"use strict";

/** @typedef {{text: string, on: THREE.Mesh}} Label */

const FIELD_OF_VIEW = 24;
const MARGIN = 1.1;
// How long a view must be still before its sketches give way to the true meshes.
const REST_MS = 400;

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
    this.restTimer = 0;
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
    if (!this.isDue) requestAnimationFrame(() => this.draw(true));
    this.isDue = true;
  }

  /**
   * @param {boolean} [isMoving] Whether a large mesh is drawn as its sketch for now.
   * @returns {void}
   */
  draw(isMoving) {
    const { camera } = this;
    let hasSketches = false;
    this.content.traverse(({ geometry }) => {
      if (!geometry || !geometry.userData.sketch) return;
      geometry.setDrawRange(...geometry.userData[isMoving ? "sketch" : "full"]);
      hasSketches = true;
    });
    clearTimeout(this.restTimer);
    if (isMoving && hasSketches) this.restTimer = setTimeout(() => this.draw(), REST_MS);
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
