// The planes of the user's cuts: their words, their angles, and what they snap to.
"use strict";

/**
 * @typedef {object} Plane
 * @property {Vector} point Its middle, about which it tilts.
 * @property {Vector} normal
 * @property {number} turn Degrees round the axis, which a plane straight across keeps for when it tilts again.
 */

const DEGREE = Math.PI / 180;
/** Angles snap within this many degrees, and places within this share of their range. */
const SNAP = { degrees: 4, share: 0.025 };

/** @type {(point: Vector, places: number) => string} */
const numbersOf = (point, places) =>
  point
    .toArray()
    .map((value) => Number(value.toFixed(places)))
    .join(",");
/** @type {(direction: Vector) => string} */
const directionWord = (direction) => numbersOf(direction, 8);

/**
 * The value of --cut.
 * @type {(plane: Plane) => string}
 */
function planeWord({ point, normal }) {
  const k = ["1,0,0", "0,1,0", "0,0,1"].indexOf(directionWord(normal));
  return k < 0 ? `${numbersOf(point, 5)}:${directionWord(normal)}` : `${"xyz"[k]}=${numbersOf(point, 5).split(",")[k]}`;
}

/**
 * Three numbers with commas between them.
 * @type {(text: string) => Vector | undefined}
 */
function parseVector(text) {
  const numbers = text.split(",").map((word) => (word.trim() ? Number(word) : NaN));
  return numbers.length === 3 && numbers.every(Number.isFinite) ? vector(numbers) : undefined;
}

/** @type {(value: number, targets: number[], reach: number) => number | undefined} The nearest within reach. */
const nearestTo = (value, targets, reach) =>
  targets.filter((t) => Math.abs(t - value) <= reach).sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0];

/** What the editor knows of the part, in the file's own frame. */
class Workpiece {
  /** @param {Assembly} assembly @param {ArrayBuffer} faces As in an Answer. */
  constructor({ result: { part, section }, extremes, width, root }, faces) {
    this.axis = vector(part.axis);
    this.extremes = extremes;
    this.width = width;
    // A turn of 0 is up in the view, unless the part stands there.
    const up = vector([0, 0, 1]).applyQuaternion(root.quaternion.clone().conjugate());
    this.u = Math.abs(up.dot(this.axis)) > 0.5 ? vector(section.u) : up.projectOnPlane(this.axis).normalize();
    this.v = this.axis.clone().cross(this.u);
    this.sides = [section.u, section.v].map(vector);
    const [low, high] = extent(extremes, this.axis);
    this.length = high - low;
    this.middle = vector(section.origin);
    this.middle.addScaledVector(this.axis, Number(((low + high) / 2).toFixed(2)) - this.middle.dot(this.axis));
    const numbers = new Float64Array(faces);
    this.faces = Array.from({ length: numbers.length / 4 }, (_, i) => ({
      normal: vector([...numbers.subarray(4 * i, 4 * i + 3)]),
      level: numbers[4 * i + 3],
    }));
  }

  /** @param {number} tilt From 0 for across to 90 for lengthwise. @param {number} turn @returns {Vector} */
  normalOf(tilt, turn) {
    const across = this.u
      .clone()
      .multiplyScalar(Math.cos(turn * DEGREE))
      .addScaledVector(this.v, Math.sin(turn * DEGREE));
    return across.multiplyScalar(Math.sin(tilt * DEGREE)).addScaledVector(this.axis, Math.cos(tilt * DEGREE));
  }

  /** @param {Vector} normal @returns {number} */
  tiltOf(normal) {
    return normal.angleTo(this.axis) / DEGREE;
  }

  /** @param {Vector} normal @returns {number} */
  turnOf(normal) {
    const isAcross = normal.clone().cross(this.axis).length() < 1e-6;
    return isAcross ? 0 : (Math.atan2(normal.dot(this.v), normal.dot(this.u)) / DEGREE + 360) % 360;
  }

  /** @param {Vector} point @param {Vector} normal @returns {Plane} With its middle as near the axis as can be. */
  planeThrough(point, normal) {
    const [unit, middle] = [normal.clone().normalize(), this.middle.clone()];
    const [height, slope] = [point.clone().sub(middle).dot(unit), unit.dot(this.axis)];
    const meetsAxis = Math.abs(height) < (Math.abs(slope) * this.length) / 2;
    middle.addScaledVector(meetsAxis ? this.axis : unit, meetsAxis ? height / slope : height);
    return { point: middle, normal: unit, turn: this.turnOf(unit) };
  }

  /** @param {string} text As --cut takes it. @returns {Plane | undefined} */
  parse(text) {
    const [, name, level] = text.trim().match(/^([xyz])\s*=(.+)$/) ?? [];
    const unit = vector([..."xyz"].map((letter) => Number(letter === name)));
    const [point, normal, ...rest] = name
      ? [parseVector([level, level, level].join()), unit]
      : text.split(":").map(parseVector);
    return point && normal && normal.length() > 0 && !rest.length ? this.planeThrough(point, normal) : undefined;
  }

  /** @param {Plane} plane @param {number} level Along its normal. @param {boolean} snaps @returns {Plane} */
  shifted(plane, level, snaps) {
    const { normal, point } = plane;
    const [low, high] = extent(this.extremes, normal);
    const reach = SNAP.share * (high - low);
    const parallel = this.faces.filter((face) => Math.abs(face.normal.dot(normal)) > Math.cos(0.01 * DEGREE));
    const shoulders = parallel.map((face) => face.level * Math.sign(face.normal.dot(normal)));
    const inside = shoulders.filter((shoulder) => Math.min(shoulder - low, high - shoulder) > reach / 100);
    const snapped = snaps ? nearestTo(level, [this.middle.dot(normal), ...inside], reach) : undefined;
    const grain = 10 ** Math.floor(Math.log10((high - low) / 100));
    const wanted = snapped ?? Math.round(THREE.Math.clamp(level, low + grain, high - grain) / grain) * grain;
    return {
      ...plane,
      point: this.planeThrough(point.clone().addScaledVector(normal, wanted - point.dot(normal)), normal).point,
    };
  }

  /** @param {Plane} plane @param {number} tilt @param {number} turn @param {boolean} snaps @returns {Plane} */
  tilted({ point }, tilt, turn, snaps) {
    const squareTurns = [...this.sides, this.u, this.v].flatMap((side) =>
      [0, 180, 360].map((more) => (this.turnOf(side) % 180) + more),
    );
    /** @type {(angle: number, targets: number[]) => number} */
    const snap = (angle, targets) => nearestTo(angle, snaps ? targets : [], SNAP.degrees) ?? Math.round(angle);
    const newTurn = snap(turn, squareTurns);
    return { point, normal: this.normalOf(snap(tilt, [0, 45, 90, 135, 180]), newTurn), turn: newTurn };
  }

  /**
   * The meshes of the views are rounded, so a normal that was picked there gives way to the true one.
   * @param {Vector} normal @param {Cut[]} cuts @returns {Vector}
   */
  trueNormal(normal, cuts) {
    const ofCuts = cuts.flatMap((cut) => [vector(cut.normal), vector(cut.normal).negate()]);
    const all = [...ofCuts, ...this.faces.map((face) => face.normal)];
    const best = all.reduce((found, other) => (other.dot(normal) > found.dot(normal) ? other : found));
    return best.angleTo(normal) < DEGREE ? best : normal;
  }
}
