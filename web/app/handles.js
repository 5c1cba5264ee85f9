// The planes of the user's cuts in the view, and the dragging of them.
"use strict";

/** @typedef {{clientX: number, clientY: number}} Pointer */

const HANDLE = { colour: "#2f7fd1", reachPixels: 22 };

/** @type {(workpiece: Workpiece, plane: Plane) => Vector} Where the knob that tilts it is. */
const knobOf = ({ width }, { point, normal }) => point.clone().addScaledVector(normal, 1.1 * width);

/**
 * A pane that is a little larger than the part's section by the plane.
 * @type {(workpiece: Workpiece, plane: Plane, isChosen: boolean) => Mesh}
 */
function paneOf(workpiece, { point, normal, turn }, isChosen) {
  const { axis, width, length } = workpiece;
  const long = Math.min(length, width / Math.abs(normal.dot(axis))) + 0.7 * width;
  const geometry = new THREE.PlaneBufferGeometry(Math.max(long, 1.7 * width), 1.7 * width);
  const pane = film(geometry, HANDLE.colour, isChosen ? 0.25 : 0.1);
  const level = workpiece.normalOf(90, turn + 90);
  pane.quaternion.setFromRotationMatrix(new THREE.Matrix4().makeBasis(level.clone().cross(normal), level, normal));
  pane.position.copy(point);
  return pane.add(lines(new THREE.EdgesGeometry(geometry), HANDLE.colour, isChosen ? 1 : 0.5));
}

/** Takes the pointer from the viewer where it meets a plane or a knob, or while a face is to be picked. */
class Handles {
  /** @param {Editor} editor @param {Stage} stage */
  constructor(editor, stage) {
    this.editor = editor;
    this.stage = stage;
    this.group = new THREE.Group();
    /** @type {Mesh[]} */
    this.panes = [];
    /** @type {((event: PointerEvent) => Plane) | undefined} Where the drag in hand puts the plane. */
    this.follow = undefined;
    this.pressed = new THREE.Vector2();
    const { frame } = stage.viewer;
    frame.addEventListener("pointerdown", (event) => this.press(event), true);
    frame.addEventListener("pointermove", (event) => this.follow && editor.move(this.follow(event)));
    frame.addEventListener("click", (event) => this.pickFace(event));
    frame.addEventListener("lostpointercapture", () => {
      if (this.follow) editor.release();
      this.follow = undefined;
    });
  }

  /** Shows the editor's planes, if the view shows the part in one. */
  draw() {
    const { workpiece, draft, chosen, isOpen } = this.editor;
    const { stage, group } = this;
    discard(group);
    group.remove(...group.children);
    const planes = isOpen && stage.shown().tab === "Part" ? draft.planes : [];
    this.panes = planes.map((plane, i) => paneOf(workpiece, plane, i === chosen));
    if (planes[chosen]) {
      const tip = knobOf(workpiece, planes[chosen]);
      const knob = film(new THREE.SphereBufferGeometry(0.1 * workpiece.width, 16, 12), HANDLE.colour, 1);
      const stalk = lines(new THREE.BufferGeometry().setFromPoints([planes[chosen].point, tip]), HANDLE.colour, 1);
      Object.assign(knob.material, { depthTest: false });
      knob.position.copy(tip);
      group.add(...this.panes, knob, stalk);
    }
    stage.assembly.root.add(group);
    stage.viewer.redraw();
  }

  /** @param {Vector} point In the part's frame. @returns {THREE.Vector2} In the window. */
  onScreen(point) {
    const { viewer, assembly } = this.stage;
    const { left, top } = viewer.frame.getBoundingClientRect();
    return viewer.onScreen(assembly.root, point).add(new THREE.Vector2(left, top));
  }

  /** @param {PointerEvent} event */
  press(event) {
    const {
      editor,
      stage: { viewer },
      pressed,
    } = this;
    pressed.set(event.clientX, event.clientY);
    if (!this.panes.length || event.button !== 0 || !event.isPrimary) return;
    const plane = editor.draft.planes[editor.chosen];
    const [hit] = viewer.rayAt(event).intersectObjects(this.panes);
    if (this.onScreen(knobOf(editor.workpiece, plane)).distanceTo(pressed) < HANDLE.reachPixels) {
      this.follow = this.tilting(plane);
    } else if (hit) {
      editor.choose(this.panes.findIndex((pane) => pane === hit.object));
      this.follow = this.sliding(editor.draft.planes[editor.chosen], pressed.clone());
    } else {
      return;
    }
    event.stopPropagation();
    viewer.frame.setPointerCapture(event.pointerId);
  }

  /** @param {Plane} plane @param {THREE.Vector2} start @returns {(event: PointerEvent) => Plane} */
  sliding(plane, start) {
    const { workpiece } = this.editor;
    const step = this.onScreen(plane.point.clone().add(plane.normal)).sub(this.onScreen(plane.point));
    // A plane that faces the viewer would otherwise leap.
    step.setLength(Math.max(step.length(), 0.3 / this.stage.viewer.pixel()));
    return (event) => {
      const way = new THREE.Vector2(event.clientX, event.clientY).sub(start).dot(step) / (step.lengthSq() || 1);
      return workpiece.shifted(plane, plane.point.dot(plane.normal) + way, this.editor.snaps(event));
    };
  }

  /**
   * The knob moves on a sphere, on the side where it began.
   * @param {Plane} plane @returns {(event: PointerEvent) => Plane}
   */
  tilting(plane) {
    const { editor, stage } = this;
    const { workpiece } = editor;
    const toPart = new THREE.Matrix4().getInverse(stage.assembly.root.matrixWorld);
    const eye = stage.viewer.camera.position.clone().applyMatrix4(toPart);
    const side = plane.point.clone().sub(eye).dot(plane.normal) > 0 ? 1 : -1;
    const radius = knobOf(workpiece, plane).distanceTo(plane.point);
    return (event) => {
      const ray = stage.viewer.rayAt(event).ray.applyMatrix4(toPart);
      const way = ray.closestPointToPoint(plane.point, new THREE.Vector3()).sub(plane.point);
      way.addScaledVector(ray.direction, side * Math.sqrt(Math.max(0, radius ** 2 - way.lengthSq())));
      return workpiece.tilted(plane, workpiece.tiltOf(way), workpiece.turnOf(way), editor.snaps(event));
    };
  }

  /** @param {MouseEvent} event */
  pickFace(event) {
    const {
      editor,
      stage: { viewer, assembly },
    } = this;
    const hasTurned = this.pressed.distanceTo(new THREE.Vector2(event.clientX, event.clientY)) > 5;
    if (!editor.isPicking || hasTurned || viewer.scene.root !== assembly.root) return;
    const shown = assembly.pieces.filter(({ mesh }) => mesh.visible);
    const hits = viewer.rayAt(event).intersectObjects(
      shown.map(({ mesh }) => mesh),
      true,
    );
    const hit = hits.find(({ face }) => face);
    const owner = hit && shown.find(({ mesh }) => mesh === hit.object || mesh === hit.object.parent);
    if (!hit || !hit.face || !owner) return;
    const normal = hit.face.normal.clone().transformDirection(owner.mesh.matrix);
    const down = editor.workpiece.trueNormal(normal, assembly.result.plan.cuts);
    editor.turnPiece(owner.piece.name, directionWord(down.clone().negate()));
  }
}
