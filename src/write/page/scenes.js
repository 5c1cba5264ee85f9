// What a view shows: the part as it goes together, or a plate as it prints.
"use strict";

// These suit a light page, a dark one and paper. The marks' colours are those of common.css.
const COLOURS = { pin: "#6b7787", crease: "#1d2530", bed: "#8894a3", marks: ["#8a3ffc", "#e02b2e"] };
const GRID_MM = 10;
const MOST_GRID_LINES = 200;

/** @type {(geometry: Geometry, color: string, opacity: number) => Object3D} */
const lines = (geometry, color, opacity) =>
  new THREE.LineSegments(geometry, new THREE.LineBasicMaterial({ color, opacity, transparent: true }));
/** @type {(points: Vector[], direction: Vector) => number[]} The least and the most. */
const extent = (points, direction) =>
  points
    .map((point) => point.dot(direction))
    .reduce(([low, high], level) => [Math.min(low, level), Math.max(high, level)], [Infinity, -Infinity]);
/** @type {(points: Vector[], matrix: THREE.Matrix4) => Vector[]} */
const moved = (points, matrix) => points.map((point) => point.clone().applyMatrix4(matrix));
/** @type {(placed: {transform: number[][]}) => THREE.Matrix4} */
const ontoBed = ({ transform }) => new THREE.Matrix4().fromArray(transform.flat()).transpose();

/** @type {(geometry: Geometry, color: string) => Mesh} */
function solid(geometry, color) {
  const behindLines = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
  return new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({ color, flatShading: true, ...behindLines }));
}

/** @type {(geometry: Geometry, color: string, opacity: number) => Mesh} */
function film(geometry, color, opacity) {
  const seenThrough = { transparent: true, depthWrite: false, side: THREE.DoubleSide };
  return new THREE.Mesh(geometry, new THREE.MeshBasicMaterial({ color, opacity, ...seenThrough }));
}

/**
 * With what is spanned or supported in its colour. `showThrough` says how strongly each of the two shows where it is
 * hidden.
 * @type {(shape: Shape, colour: string, showThrough: number[]) => Mesh}
 */
function markedSolid({ marked: [plain, ...others], creases }, colour, showThrough) {
  const mesh = solid(plain, colour);
  if (creases) mesh.add(lines(creases, COLOURS.crease, 0.6));
  for (const [i, color] of COLOURS.marks.entries()) {
    const hidden = film(others[i], color, showThrough[i]);
    hidden.visible = showThrough[i] > 0;
    Object.assign(hidden.material, { depthFunc: THREE.GreaterDepth });
    hidden.renderOrder = 2 - i; // a bore often lies over a wide face that needs support, so it is drawn last
    mesh.add(solid(others[i], color), hidden);
  }
  return mesh;
}

/** @type {(shape: Shape, on: Mesh) => Label} */
function nameOf({ name, whole: { boundingBox: box }, extremes }, on) {
  const middle = box.getCenter(new THREE.Vector3());
  const others = extremes.slice(0, 12).map((point, i) => middle.clone().lerp(point, i < 6 ? 0.7 : 0.9));
  return { text: name, kind: "name", on, spots: [middle, ...others] };
}

/**
 * Gives back the meshes that the graphics card holds of it. Its materials stay, or their shaders would be compiled
 * again for each move of a cut.
 * @type {(root: Object3D) => void}
 */
function discard(root) {
  root.traverse((object) => "geometry" in object && /** @type {Mesh} */ (object).geometry.dispose());
}

// The part

/** @type {(cut: Cut, gap: number) => number} With room for a lap's spigot to come out. */
const gapAt = ({ lap }, gap) => gap + (lap ? lap.height_mm : 0);

/**
 * How far each piece moves, so that the two sides of every cut are clear of each other by `gap`, times `share`.
 * @type {(plan: PlanOption, gap: number, share: number) => Record<string, Vector>}
 */
function drawApart({ pieces, cuts }, gap, share) {
  const shifts = Object.fromEntries(pieces.map(({ name }) => [name, new THREE.Vector3()]));
  for (const [index, cut] of [...cuts.entries()].reverse()) {
    const normal = vector(cut.normal);
    for (const sign of cut.discard ? [] : [1, -1]) {
      const own = pieces.filter(({ sides }) => sides[index] === sign).map(({ name }) => shifts[name]);
      const nearest = Math.min(...own.map((shift) => sign * shift.dot(normal)));
      for (const shift of own) shift.addScaledVector(normal, sign * ((share * gapAt(cut, gap)) / 2 - nearest));
    }
  }
  return shifts;
}

/**
 * The same for one joint, whose first group is about to be pushed home.
 * @type {(plan: PlanOption, gap: number, joint: Joint) => Record<string, Vector>}
 */
function drawBack({ pieces, cuts }, gap, { cut, direction, pieces: [first] }) {
  const back = vector(direction).multiplyScalar(-gapAt(cuts[cut], gap));
  return Object.fromEntries(pieces.map(({ name }) => [name, first.includes(name) ? back : new THREE.Vector3()]));
}

/** @type {(pins: Pins, site: Pins["sites"][0]) => Mesh} */
function pinAt({ section, width_mm: width, length_mm: length }, site) {
  const geometry =
    section === "round"
      ? new THREE.CylinderBufferGeometry(width / 2, width / 2, length, 24).rotateX(Math.PI / 2)
      : new THREE.BoxBufferGeometry(width, width, length);
  const pin = solid(geometry, COLOURS.pin);
  pin.up.copy(vector(site.across));
  pin.lookAt(vector(site.axis));
  return pin;
}

/**
 * Turns the part's frame so that it is longest along x. A rod lies with its first lengthwise cut level, and a part that
 * is wider than long stands.
 * @type {(result: Result) => THREE.Quaternion}
 */
function layDown({ plan, part, section }) {
  /** @type {(x: Vector, z: Vector) => THREE.Quaternion} */
  const turnTo = (x, z) =>
    new THREE.Quaternion().setFromRotationMatrix(new THREE.Matrix4().makeBasis(x, z.clone().cross(x), z).transpose());
  const [axis, ups] = [vector(part.axis), plan.pieces.map((piece) => vector(piece.build_direction))];
  const corners = section.rings.flat().map(([u, v]) => vector([u, v, 0]));
  const [wide, deep] = [
    [1, 0, 0],
    [0, 1, 0],
  ]
    .map((way) => extent(corners, vector(way)))
    .map(([low, high]) => high - low);
  if (Math.max(wide, deep) > part.length_mm)
    return turnTo(vector(wide > deep ? section.u : section.v), ups[0].dot(axis) < -0.5 ? axis.negate() : axis);
  const seams = plan.cuts.filter(({ joint }) => joint === "seam").map(({ normal }) => vector(normal));
  const [up] = [...seams, ...ups, vector(section.v)].filter((direction) => Math.abs(direction.dot(axis)) < 0.5);
  return turnTo(axis, up.projectOnPlane(axis).normalize());
}

/**
 * The more slender a rod along x is, the more it is seen from its end, so that it fills the view. It always rises
 * across the screen by the same slope.
 * @type {(slenderness: number) => Vector}
 */
function viewOfRod(slenderness) {
  const [SLOPE, endwise] = [0.36, THREE.Math.clamp(slenderness / 16, 0.75, 2)];
  return vector([-endwise, -1, Math.hypot(endwise, 1) * Math.tan(Math.asin(SLOPE / endwise))]);
}

/** The pieces and pins in the part's own frame. */
class Assembly {
  /** @param {Result} result @param {Shape[]} shapes @param {THREE.Quaternion} turn */
  constructor(result, shapes, turn) {
    const { plan, part, section } = result;
    this.result = result;
    this.root = new THREE.Group();
    this.root.quaternion.copy(turn);
    this.axis = vector(part.axis);
    this.pieces = plan.pieces.flatMap((piece, index) => {
      const shape = shapes.find(({ name }) => name === piece.name);
      if (!shape) return [];
      const mesh = markedSolid(shape, pieceColour(index), [0, 0.5]);
      mesh.applyMatrix(new THREE.Matrix4().getInverse(ontoBed(piece)));
      const extremes = moved(shape.extremes, mesh.matrix);
      return [{ piece, mesh, extremes, label: nameOf(shape, mesh), home: mesh.position.clone(), names: [piece.name] }];
    });
    const { pins } = plan;
    this.pins = (pins ? pins.sites : []).map((site) => ({
      mesh: pinAt(/** @type {Pins} */ (pins), site),
      home: vector(site.point),
      names: site.pieces,
    }));
    for (const { mesh } of [...this.pieces, ...this.pins]) this.root.add(mesh);
    this.extremes = this.pieces.flatMap(({ extremes }) => extremes);
    const widths = [section.u, section.v].map((across) => extent(this.extremes, vector(across)));
    this.width = Math.max(...widths.map(([low, high]) => high - low));
    const lengths = this.pieces.map(({ extremes }) => extent(extremes, this.axis)).map(([low, high]) => high - low);
    const crowding = Math.min(1, 4 / Math.sqrt(this.pieces.length + 12));
    this.gap = Math.max(crowding * Math.min(this.width, Math.max(...lengths)), pins ? 2 * pins.length_mm : 0);
  }

  /** @param {Vector} point @returns {Piece[]} Those that it is in, or on a cut face of. */
  piecesAt(point) {
    const { cuts, pieces } = this.result.plan;
    const heights = cuts.map((cut) => point.clone().sub(vector(cut.point)).dot(vector(cut.normal)));
    return pieces.filter(({ sides }) => sides.every((side, cut) => side * heights[cut] > -this.width / 1000));
  }

  /** @param {Record<string, Vector>} shifts @returns {Label[]} The weakest place, and those that need support. */
  marks(shifts) {
    const { plan, profile } = this.result;
    const needy = plan.pieces.flatMap(({ name, obstacle }) =>
      obstacle ? vector(obstacle.point).add(shifts[name]) : [],
    );
    /** @type {Label[]} */
    const marks = needy.map((spot, i) => ({
      text: i ? "" : "Needs support",
      kind: "needy",
      on: this.root,
      spots: [spot],
    }));
    const { point } = plan.strength[profile.load];
    if (!point) return marks;
    const [spot, owners] = [vector(point), this.piecesAt(vector(point))];
    for (const { name } of owners) spot.addScaledVector(shifts[name], 1 / owners.length);
    return [...marks, { text: "Weakest place", kind: "weak", on: this.root, spots: [spot] }];
  }

  /** @param {Joint} joint @returns {number[]} The stretch of the axis in which its sides meet, and a little more. */
  stretchOf(joint) {
    const [a, b] = joint.pieces.map((names) => {
      const side = this.pieces.filter(({ piece }) => names.includes(piece.name));
      return extent(
        side.flatMap(({ extremes }) => extremes),
        this.axis,
      );
    });
    return [Math.max(a[0], b[0]) - 2 * this.width, Math.min(a[1], b[1]) + 2 * this.width];
  }

  /**
   * @param {number} share From 0 for together to 1 for apart.
   * @param {Joint} [joint] The one to open, with only its pieces. Otherwise all are open.
   * @returns {Scene}
   */
  arrange(share, joint) {
    const { plan } = this.result;
    const shifts = joint ? drawBack(plan, this.gap, joint) : drawApart(plan, this.gap, share);
    for (const { mesh, home, names } of [...this.pieces, ...this.pins]) {
      mesh.position.copy(home);
      for (const name of names) mesh.position.addScaledVector(shifts[name], 1 / names.length);
      mesh.visible = !joint || names.every((name) => joint.pieces.some((side) => side.includes(name)));
    }
    const shown = this.pieces.filter(({ mesh }) => mesh.visible);
    const [low, high] = joint ? this.stretchOf(joint) : extent(this.extremes, this.axis);
    const framed = shown.flatMap(({ piece, extremes }) =>
      extremes.map((point) => {
        const level = point.dot(this.axis);
        const kept = point.clone().addScaledVector(this.axis, THREE.Math.clamp(level, low, high) - level);
        return kept.add(shifts[piece.name]).applyQuaternion(this.root.quaternion);
      }),
    );
    const names =
      plan.pieces.length === 1
        ? []
        : shown.map(({ label, piece, extremes }) => {
            if (!joint) return label;
            const [first, last] = extent(extremes, this.axis);
            const along = (Math.max(first, low) + Math.min(last, high) - first - last) / 2;
            const step = this.axis.clone().transformDirection(ontoBed(piece));
            return { ...label, spots: label.spots.map((spot) => spot.clone().addScaledVector(step, along)) };
          });
    const stands = Math.abs(this.axis.clone().applyQuaternion(this.root.quaternion).z) > 0.5;
    // The plane of a scarf is upright, so it is best seen from above.
    const isScarf = joint && plan.cuts[joint.cut].joint === "scarf";
    const from = stands || isScarf ? vector([-0.3, -1, isScarf ? 2 : 1]) : viewOfRod((high - low) / this.width);
    return { root: this.root, labels: joint ? names : [...names, ...this.marks(shifts)], extremes: framed, from };
  }
}

// A plate

/** @typedef {{shape: Shape, motion: THREE.Matrix4}} Print */

/** @type {(shape: Shape) => Print} */
const inPlace = (shape) => ({ shape, motion: new THREE.Matrix4() });

/**
 * Counter-clockwise. A bed with no limit is drawn a little larger than `box`, which is round the pieces.
 * @type {(profile: Profile, box: THREE.Box3) => Vector[]}
 */
function bedOutline({ bed_outline_mm: outline, bed_width_mm: width, bed_depth_mm: depth }, box) {
  const { min, max } = box.clone().expandByScalar(GRID_MM);
  const [left, right] = width ? [0, width] : [min.x, max.x];
  const [front, back] = depth ? [0, depth] : [min.y, max.y];
  const corners = outline ?? [
    [left, front],
    [right, front],
    [right, back],
    [left, back],
  ];
  return corners.map(([x, y]) => vector([x, y, 0]));
}

/**
 * The ends of the grid's lines within a convex outline.
 * @type {(outline: Vector[]) => Vector[]}
 */
function gridWithin(outline) {
  return [0, 1].flatMap((k) => {
    const levels = outline.map((corner) => corner.getComponent(k) / GRID_MM);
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
 * @type {(outline: Vector[]) => Object3D}
 */
function bedOf(outline) {
  const shape = new THREE.Shape(outline.map(({ x, y }) => new THREE.Vector2(x, y)));
  const edges = outline.flatMap((corner, i) => [corner, outline[(i + 1) % outline.length]]);
  return film(new THREE.ShapeBufferGeometry(shape), COLOURS.bed, 0.14)
    .translateZ(-0.05)
    .add(
      lines(new THREE.BufferGeometry().setFromPoints(gridWithin(outline)), COLOURS.bed, 0.25),
      lines(new THREE.BufferGeometry().setFromPoints(edges), COLOURS.bed, 1),
    );
}

/**
 * What is on each plate. A shape lies where its first copy is printed.
 * @type {(plan: PlanOption, shapes: Shape[]) => Print[][]}
 */
function printsOnPlates({ plates }, shapes) {
  if (!plates) {
    const number = Math.max(...shapes.map(({ plate }) => plate));
    return Array.from({ length: number }, (_, i) => shapes.filter(({ plate }) => plate === i + 1).map(inPlace));
  }
  const firsts = new Map(
    plates
      .flat()
      .reverse()
      .map((copy) => [copy.name, copy]),
  );
  return plates.map((copies) =>
    copies.flatMap((copy) => {
      const motion = ontoBed(copy).multiply(new THREE.Matrix4().getInverse(ontoBed(firsts.get(copy.name) ?? copy)));
      return shapes.filter(({ name }) => name === copy.name).map((shape) => ({ shape, motion }));
    }),
  );
}

/**
 * `prints` are those on one plate, or one that fits none.
 * @type {(result: Result, prints: Print[]) => Scene}
 */
function plateScene({ plan, profile }, prints) {
  const labels = prints.map(({ shape, motion }) => {
    const index = plan.pieces.findIndex(({ name }) => name === shape.name);
    const mesh = markedSolid(shape, index < 0 ? COLOURS.pin : pieceColour(index), [0.4, 0.6]);
    mesh.applyMatrix(motion);
    return nameOf(shape, mesh);
  });
  const extremes = prints.flatMap(({ shape, motion }) => moved(shape.extremes, motion));
  const root = new THREE.Group().add(bedOf(bedOutline(profile, new THREE.Box3().setFromPoints(extremes))));
  for (const { on } of labels) root.add(on);
  return { root, labels, extremes, from: vector([-0.3, -1, 1.3]) };
}
