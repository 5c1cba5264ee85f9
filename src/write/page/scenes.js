// What the two views show: the part as it goes together, and a plate as it prints.
/* global THREE, pieceColour */
/* exported Assembly, showPlate */
"use strict";

/**
 * docs/plan.schema.json describes these in full.
 * @typedef {{plan: Option, alternatives: Option[], source: Object, profile: Object, part: Object,
 *            section: Object, diagnosis: ?Object, warnings: Object[]}} Result
 * @typedef {{kind: string, support_free: boolean, cuts: {normal: number[]}[], pieces: Piece[],
 *            gluing: Joint[], pins: (Object | undefined)}} Option
 * @typedef {{cut: number, pieces: string[][]}} Joint
 * @typedef {{name: string, build_direction: number[], transform: number[][], height_mm: number, layers: number,
 *            support_volume_mm3: number, plate: ?number, unsupported: Object<string, number>}} Piece
 */

const PIN_COLOUR = "#4a5563";
const GRID_MM = 10;
const MOST_GRID_LINES = 200;

/** @type {function(number[]): THREE.Vector3} */
const vector = (values) => new THREE.Vector3(...values);
/** @type {function(string): string} */
const styled = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();
/** @type {function(string, number): THREE.Material} */
const ink = (color, opacity) => new THREE.LineBasicMaterial({ color, opacity, transparent: true });

/**
 * @param {THREE.BufferGeometry} geometry
 * @param {string} color
 * @param {THREE.BufferGeometry} [creases]
 * @returns {THREE.Mesh}
 */
function solid(geometry, color, creases) {
  const behindLines = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  const mesh = new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({ color, flatShading: true, ...behindLines }));
  return creases ? mesh.add(new THREE.LineSegments(creases, ink(styled("--ink"), 0.6))) : mesh;
}

// The part

/**
 * How far each piece moves, so that the two sides of each joint are clear of each other by `gap`.
 * @param {Option} plan
 * @param {number} gap
 * @param {number} first The first joint that is open: those before it are glued.
 * @param {number} last The last one.
 * @returns {Map<string, THREE.Vector3>}
 */
function drawApart({ pieces, cuts, gluing }, gap, first, last) {
  const shifts = new Map(pieces.map(({ name }) => [name, new THREE.Vector3()]));
  for (const joint of gluing.slice(first, last + 1)) {
    const normal = vector(cuts[joint.cut].normal);
    for (const [side, sign] of [1, -1].entries()) {
      const moved = joint.pieces[side].map((name) => shifts.get(name));
      const nearest = Math.min(...moved.map((shift) => sign * shift.dot(normal)));
      for (const shift of moved) shift.addScaledVector(normal, sign * (gap / 2 - nearest));
    }
  }
  return shifts;
}

/**
 * @param {Object} site One of the plan's `pins.sites`.
 * @param {{width_mm: number, length_mm: number}} size
 * @returns {THREE.Mesh}
 */
function pinAt(site, { width_mm: width, length_mm: length }) {
  const geometry = new THREE.BoxBufferGeometry(width, width, length);
  const pin = solid(geometry, PIN_COLOUR);
  pin.up.copy(vector(site.across));
  pin.lookAt(vector(site.axis));
  return pin;
}

/** The pieces and pins in the part's own frame, which is turned to lie along x. */
class Assembly {
  /**
   * @param {Viewer} viewer
   * @param {Result} result
   * @param {Map<string, Shape>} shapes
   */
  constructor(viewer, { plan, part, section }, shapes) {
    const axis = vector(part.axis);
    const ups = [...plan.cuts.map(({ normal }) => normal), ...plan.pieces.map((piece) => piece.build_direction)];
    const up = [...ups, section.v].map(vector).find((direction) => Math.abs(direction.dot(axis)) < 0.5);
    const whole = new THREE.Group();
    whole.applyMatrix(new THREE.Matrix4().makeBasis(axis, up.clone().cross(axis), up).transpose());
    this.viewer = viewer;
    this.plan = plan;
    this.pieces = plan.pieces.map(({ name, transform }, index) => {
      const mesh = solid(shapes.get(name).whole, pieceColour(index), shapes.get(name).creases);
      mesh.applyMatrix(new THREE.Matrix4().getInverse(new THREE.Matrix4().set(...transform.flat())));
      return { mesh, home: mesh.position.clone(), names: [name] };
    });
    const sites = plan.pins ? plan.pins.sites : [];
    this.pins = sites.map((site) => ({ mesh: pinAt(site, plan.pins), home: vector(site.point), names: site.pieces }));
    whole.add(...[...this.pieces, ...this.pins].map(({ mesh }) => mesh));

    const size = boxAround(whole).getSize(new THREE.Vector3());
    this.widestGap = Math.max(size.y, size.z, size.x / 8, plan.pins ? 3 * plan.pins.length_mm : 0);
    this.arrange(1);
    const labels = this.pieces.map(({ mesh, names }) => ({ text: names[0], on: mesh }));
    viewer.show(whole, boxAround(whole), labels.length > 1 ? labels : []);
    viewer.lookFrom(vector([-0.75, -1, 0.55]));
  }

  /**
   * @param {number} share From 0 for together to 1 for apart.
   * @param {number} [step] The one joint to show, with only its pieces. Otherwise all are shown.
   * @returns {void}
   */
  arrange(share, step) {
    const { gluing } = this.plan;
    const shifts = drawApart(this.plan, share * this.widestGap, step ?? 0, step ?? gluing.length);
    for (const { mesh, home, names } of [...this.pieces, ...this.pins]) {
      mesh.position.copy(home);
      for (const name of names) mesh.position.addScaledVector(shifts.get(name), 1 / names.length);
      mesh.visible = step === undefined || names.every((name) => gluing[step].pieces.flat().includes(name));
    }
    this.viewer.redraw();
  }
}

/**
 * @param {THREE.Object3D} object
 * @returns {THREE.Box3} A tight box round its meshes.
 */
function boxAround(object) {
  const [box, point] = [new THREE.Box3(), new THREE.Vector3()];
  object.updateMatrixWorld(true);
  for (const { geometry, matrixWorld } of object.children)
    for (let i = 0, { position } = geometry.attributes; i < position.count; i++)
      box.expandByPoint(point.fromBufferAttribute(position, i).applyMatrix4(matrixWorld));
  return box;
}

// A plate

/**
 * @param {Object} profile
 * @param {THREE.Box3} box Round the pieces. A bed with no limit is drawn a little larger.
 * @returns {THREE.Vector2[]} Counter-clockwise.
 */
function bedOutline({ bed_outline_mm: outline, bed_width_mm: width, bed_depth_mm: depth }, box) {
  const { min, max } = box.clone().expandByScalar(GRID_MM);
  const [left, right] = width ? [0, width] : [min.x, max.x];
  const [front, back] = depth ? [0, depth] : [min.y, max.y];
  const corners = outline ?? [[left, front], [right, front], [right, back], [left, back]];
  return corners.map((corner) => new THREE.Vector2(...corner));
}

/**
 * @param {THREE.Vector2[]} outline Convex.
 * @returns {THREE.Vector2[]} The ends of the grid's lines.
 */
function gridWithin(outline) {
  return ["x", "y"].flatMap((axis) => {
    const levels = outline.map((corner) => corner[axis] / GRID_MM);
    const [first, last] = [Math.floor(Math.min(...levels)) + 1, Math.max(...levels)];
    const ends = [];
    for (let level = first; level < last && last - first < MOST_GRID_LINES; level++)
      for (const [i, from] of levels.entries()) {
        const next = (i + 1) % levels.length;
        if (from < level !== levels[next] < level)
          ends.push(outline[i].clone().lerp(outline[next], (level - from) / (levels[next] - from)));
      }
    return ends;
  });
}

/**
 * The bed is seen through from below.
 * @param {THREE.Vector2[]} outline
 * @returns {THREE.Object3D}
 */
function bedOf(outline) {
  const material = new THREE.MeshBasicMaterial({ color: "#e1e6ec", depthWrite: false });
  const bed = new THREE.Mesh(new THREE.ShapeBufferGeometry(new THREE.Shape(outline)), material);
  bed.renderOrder = -1;
  return bed.add(
    new THREE.LineSegments(new THREE.BufferGeometry().setFromPoints(gridWithin(outline)), ink(styled("--faint"), 0.15)),
    new THREE.LineLoop(new THREE.BufferGeometry().setFromPoints(outline), ink(styled("--faint"), 0.8)),
  );
}

/**
 * @param {Shape} shape
 * @param {string} colour
 * @returns {THREE.Mesh} With what is spanned or supported in its colour, also where it is hidden.
 */
function markedSolid({ marked: [plain, ...others], creases }, colour) {
  const hidden = { opacity: 0.75, transparent: true, depthFunc: THREE.GreaterDepth, depthWrite: false };
  const mesh = solid(plain, colour, creases);
  for (const [i, color] of [styled("--spanned"), styled("--red")].entries()) {
    const material = new THREE.MeshBasicMaterial({ color, side: THREE.DoubleSide, ...hidden });
    // A bore often lies over a wide face that needs support, so it is drawn last.
    mesh.add(solid(others[i], color), Object.assign(new THREE.Mesh(others[i], material), { renderOrder: 2 - i }));
  }
  return mesh;
}

/**
 * @param {Viewer} viewer
 * @param {Result} result
 * @param {Shape[]} shapes Those on one plate, or one that fits none.
 * @param {boolean} fromBelow
 * @returns {void}
 */
function showPlate(viewer, { plan, profile }, shapes, fromBelow) {
  const labels = shapes.map((shape) => {
    const index = plan.pieces.findIndex(({ name }) => name === shape.name);
    return { text: shape.name, on: markedSolid(shape, index < 0 ? PIN_COLOUR : pieceColour(index)) };
  });
  const box = shapes.reduce((all, { whole }) => all.union(whole.boundingBox), new THREE.Box3());
  const plate = new THREE.Group().add(bedOf(bedOutline(profile, box)), ...labels.map(({ on }) => on));
  viewer.show(plate, box, labels.filter(({ text }) => text !== "pins"));
  viewer.lookFrom(vector([-0.6, -1, fromBelow ? -1.4 : 1.4]));
}
