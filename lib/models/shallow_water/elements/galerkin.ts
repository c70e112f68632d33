/**
 * Galerkin's method for shallow water on linear triangles, after Vreugdenhil (1994), sections 6.4 and 6.5.
 *
 * The state is u and v at the nodes, the stray convergence c of the wave-equation form, and the mean level z = Mη / m
 * under each basis function, where m is the row sum of the mass matrix M. A given level then needs no rate of change,
 * and the volume is a plain sum. The momentum equation is weighted by the depth at rest, which makes its pressure
 * term the adjoint of the convergence, so that linear waves keep their energy over any bed.
 *
 * The wave equation (4.6) is continuity with c added, where dc/dt + Gc = −∇·h(a − du/dt): a is the acceleration
 * inside each triangle, and du/dt what the nodes can hold of it.
 */
import { CompensatedSum } from "../../../numerics/mod.ts";
import type { Opening, Sea } from "./sea.ts";
import { type Constraint, elementsOf, MassMatrix, normalOf, slidingAlong } from "./space.ts";

/** The parts of the state vector. */
export interface State {
  /** All u and then all v. */
  readonly flow: Float64Array;
  readonly stray: Float64Array;
  readonly level: Float64Array;
  /** One number: the water that has come in, but for that under the held levels, m³. */
  readonly entered: Float64Array;
}

/** One node of an open edge, and the other. `at` and `beside` are their places in the opening's readers. */
interface EdgeEnd {
  readonly node: number;
  readonly other: number;
  readonly at: number;
  readonly beside: number;
  readonly length: number;
  readonly normal: readonly number[];
  readonly depth: number;
}

/** The equations of one run, with room for their intermediates. */
export class Galerkin {
  readonly levelMass: MassMatrix;
  readonly flowMass: MassMatrix;
  readonly #areas: Float64Array;
  readonly #gradients: Float64Array;
  readonly #restDepths: Float64Array;
  readonly #slide: Constraint;
  readonly #forces: ReturnType<Sea["forces"]>;
  readonly #openings: (Opening & { readonly outer: ReturnType<Opening["open"]>; readonly ends: EdgeEnd[] })[];
  readonly #held: Int32Array;
  readonly #eta: Float64Array;
  readonly #given: Float64Array;
  readonly #spare: Float64Array;
  /** At the nodes: the acceleration by wind and friction, and that by viscosity. */
  readonly #pushes: Float64Array;
  readonly #mixing: Float64Array;
  /** The mean acceleration in each triangle, as x, y. */
  readonly #inside: Float64Array;

  constructor(readonly sea: Sea) {
    const { mesh, depth, lumped } = sea, { triangles, nodeCount, edges } = mesh;
    ({ areas: this.#areas, gradients: this.#gradients } = elementsOf(mesh));
    const rest = this.#restDepths = this.#areas
      .map((_, k) => (depth[triangles[3 * k]] + depth[triangles[3 * k + 1]] + depth[triangles[3 * k + 2]]) / 3);
    this.levelMass = new MassMatrix(mesh, this.#areas, lumped);
    this.flowMass = new MassMatrix(mesh, this.#areas.map((area, k) => area * rest[k]), lumped);
    const open = new Set(sea.openings.flatMap(({ edges }) => edges));
    const boundary = Array.from({ length: mesh.boundaryEdgeCount }, (_, k) => edges.innerCount + k);
    this.#slide = slidingAlong(mesh, boundary.filter((edge) => !open.has(edge)));
    this.#forces = sea.forces();
    this.#openings = sea.openings.map((opening) => {
      const places = new Map(opening.nodes.map((node, at) => [node, at]));
      const ends = opening.edges.flatMap((edge) =>
        [0, 1].map((end): EdgeEnd => {
          const [node, other, normal] = [
            edges.nodes[2 * edge + end],
            edges.nodes[2 * edge + 1 - end],
            normalOf(mesh, edge),
          ];
          const length = Math.hypot(...normal);
          return {
            ...{ node, other, at: places.get(node)!, beside: places.get(other)!, length },
            ...{ normal: normal.map((part) => part / length), depth: rest[edges.left[edge]] },
          };
        })
      );
      return { ...opening, outer: opening.open(), ends };
    });
    this.#held = Int32Array.from(new Set(sea.openings.flatMap(({ holdsLevel, nodes }) => holdsLevel ? nodes : [])));
    [this.#eta, this.#given, this.#spare, this.#pushes, this.#mixing] = [1, 1, 1, 2, 2]
      .map((fields) => new Float64Array(fields * nodeCount));
    this.#inside = new Float64Array(2 * mesh.triangleCount);
  }

  /** The length of the state vector. */
  get size(): number {
    return (this.sea.continuityWeight === undefined ? 3 : 4) * this.sea.mesh.nodeCount + 1;
  }

  /** Views of a state vector. */
  parts(y: Float64Array): State {
    const nodes = this.sea.mesh.nodeCount, level = y.length - 1 - nodes;
    return {
      flow: y.subarray(0, 2 * nodes),
      stray: y.subarray(2 * nodes, level),
      level: y.subarray(level, -1),
      entered: y.subarray(-1),
    };
  }

  /** The state vector for values at the nodes. The flow through the walls is taken out. */
  stateOf(eta: Float64Array, u: Float64Array, v: Float64Array): Float64Array {
    const y = new Float64Array(this.size), { flow, level, entered } = this.parts(y);
    flow.set(u);
    flow.set(v, u.length);
    this.#slide(flow);
    const start = eta.slice();
    this.#hold(start, 0);
    this.levelMass.smooth(start, level);
    entered[0] = -this.#heldVolume(start);
    return y;
  }

  #hold(eta: Float64Array, time: number): void {
    for (const { holdsLevel, nodes, outer } of this.#openings) {
      if (holdsLevel) outer.level(time).forEach((level, at) => eta[nodes[at]] = level);
    }
  }

  /** The water above rest under the basis functions of the nodes whose level is held. */
  #heldVolume(eta: Float64Array): number {
    this.levelMass.smooth(eta, this.#spare);
    return this.#held.reduce((sum, node) => sum + this.levelMass.sums[node] * this.#spare[node], 0);
  }

  readonly #dropHeld: Constraint = (vector) => {
    for (const node of this.#held) vector[node] = 0;
  };

  /** The level at the nodes, in an array that is reused. */
  levels(y: Float64Array, time: number): Float64Array {
    const [eta, given, spare] = [this.#eta, this.#given, this.#spare];
    eta.set(this.parts(y).level);
    if (this.#held.length > 0 && !this.sea.lumped) {
      this.#hold(given, time);
      this.levelMass.smooth(given, spare);
      for (let node = 0; node < eta.length; node++) eta[node] -= spare[node];
    }
    this.levelMass.sharpen(eta, this.#dropHeld);
    this.#hold(eta, time);
    return eta;
  }

  #thickness(rest: number, eta: number): number {
    return this.sea.linear ? rest : Math.max(rest + eta, this.sea.thinnest);
  }

  /**
   * Adds the rates to a vector of zeros. `driving` and `damping` are 1 or 0, and choose the terms: leapfrog takes the
   * two kinds at different levels.
   */
  tendency(time: number, y: Float64Array, dydt: Float64Array, driving: number, damping: number): void {
    const [state, rates, eta] = [this.parts(y), this.parts(dydt), this.levels(y, time)];
    const { continuityWeight, viscosity, mesh: { nodeCount } } = this.sea;
    this.#push(time, state.flow, eta, driving, damping);
    this.#assemble(time, state.flow, eta, rates, driving, damping * viscosity);
    const rained = driving ? this.#forces.rain(time) : undefined,
      [areas, masses] = [this.levelMass.sums, this.flowMass.sums];
    let entering = this.#cross(time, state.flow, eta, rates, driving, damping);
    for (let node = 0; node < nodeCount; node++) {
      const rain = rained ? rained[node] : 0;
      entering += rain * areas[node];
      rates.level[node] = rates.level[node] / areas[node] + rain +
        (continuityWeight === undefined ? 0 : driving * state.stray[node]);
      for (let at = node; at < 2 * nodeCount; at += nodeCount) {
        rates.flow[at] = rates.flow[at] / masses[node] + (this.#mixing[at] /= masses[node]);
      }
    }
    // Whatever converges on a held node has left through the boundary.
    for (const node of this.#held) entering -= areas[node] * rates.level[node];
    this.#dropHeld(rates.level);
    rates.entered[0] = entering;
    this.flowMass.sharpen(rates.flow, this.#slide);
    if (continuityWeight !== undefined) this.#stray(state.stray, eta, rates, damping * continuityWeight);
  }

  /** Wind and friction at the nodes. */
  #push(time: number, flow: Float64Array, eta: Float64Array, driving: number, damping: number): void {
    const { depth, drag, linearDrag, density, windOnRestDepth } = this.sea, nodes = depth.length, pushes = this.#pushes;
    const [windX, windY] = [this.#forces.windX(time), this.#forces.windY(time)];
    for (let node = 0; node < nodes; node++) {
      const u = flow[node], v = flow[nodes + node], h = this.#thickness(depth[node], eta[node]);
      const wind = driving / (density * (windOnRestDepth ? depth[node] : h));
      const braking = damping * (linearDrag[node] + drag[node] * Math.sqrt(u * u + v * v) / h);
      pushes[node] = wind * windX[node] - braking * u;
      pushes[nodes + node] = wind * windY[node] - braking * v;
    }
  }

  /** The integrals over the triangles of each basis function times the acceleration, and times the convergence. */
  #assemble(
    time: number,
    flow: Float64Array,
    eta: Float64Array,
    rates: State,
    driving: number,
    viscosity: number,
  ): void {
    const { mesh: { triangles, nodeCount: n }, gravity, coriolis, curvature, linear, lumped } = this.sea;
    const areas = this.#areas, gradients = this.#gradients, pushes = this.#pushes, inside = this.#inside;
    const mixing = this.#mixing.fill(0), air = this.#forces.airHead(time), { flow: forced, level: converged } = rates;
    const carrying = linear ? 0 : driving, own = lumped ? 1 / 3 : 1 / 12, shared = 1 / 3 - own;
    for (let k = 0; k < areas.length; k++) {
      const a = triangles[3 * k], b = triangles[3 * k + 1], c = triangles[3 * k + 2];
      const bx = gradients[6 * k + 2], by = gradients[6 * k + 3], cx = gradients[6 * k + 4], cy = gradients[6 * k + 5];
      const ua = flow[a], ub = flow[b], uc = flow[c], va = flow[n + a], vb = flow[n + b], vc = flow[n + c];
      // Differences from the first corner, so that a level surface has no slope at all.
      const pb = driving * gravity * (eta[b] - eta[a] + (air[b] - air[a]));
      const pc = driving * gravity * (eta[c] - eta[a] + (air[c] - air[a]));
      const px = bx * pb + cx * pc, py = by * pb + cy * pc;
      const ux = bx * (ub - ua) + cx * (uc - ua), uy = by * (ub - ua) + cy * (uc - ua);
      const vx = bx * (vb - va) + cx * (vc - va), vy = by * (vb - va) + cy * (vc - va);
      const u = (ua + ub + uc) / 3, v = (va + vb + vc) / 3;
      const f = driving * (coriolis[a] + coriolis[b] + coriolis[c]) / 3 + carrying * curvature[a] * u;
      const uu = -carrying * ux, uv = f - carrying * uy, vu = -f - carrying * vx, vv = -carrying * vy;
      const xa = pushes[a] - px + uu * ua + uv * va, ya = pushes[n + a] - py + vu * ua + vv * va;
      const xb = pushes[b] - px + uu * ub + uv * vb, yb = pushes[n + b] - py + vu * ub + vv * vb;
      const xc = pushes[c] - px + uu * uc + uv * vc, yc = pushes[n + c] - py + vu * uc + vv * vc;
      const x = inside[2 * k] = (xa + xb + xc) / 3, y = inside[2 * k + 1] = (ya + yb + yc) / 3;
      const mass = areas[k] * this.#restDepths[k];
      forced[a] += mass * (own * xa + shared * x);
      forced[b] += mass * (own * xb + shared * x);
      forced[c] += mass * (own * xc + shared * x);
      forced[n + a] += mass * (own * ya + shared * y);
      forced[n + b] += mass * (own * yb + shared * y);
      forced[n + c] += mass * (own * yc + shared * y);
      const volume = driving * areas[k] * this.#thickness(this.#restDepths[k], (eta[a] + eta[b] + eta[c]) / 3);
      this.#converge(converged, 0, k, volume * u, volume * v);
      if (viscosity === 0) continue;
      this.#converge(mixing, 0, k, -viscosity * mass * ux, -viscosity * mass * uy);
      this.#converge(mixing, n, k, -viscosity * mass * vx, -viscosity * mass * vy);
    }
  }

  /** Adds the convergence of a flux that is uniform in a triangle, given times its area, to the field that starts at `first`. */
  #converge(into: Float64Array, first: number, k: number, x: number, y: number): void {
    const gradients = this.#gradients, { triangles } = this.sea.mesh;
    const b = gradients[6 * k + 2] * x + gradients[6 * k + 3] * y,
      c = gradients[6 * k + 4] * x + gradients[6 * k + 5] * y;
    into[first + triangles[3 * k]] -= b + c;
    into[first + triangles[3 * k + 1]] += b;
    into[first + triangles[3 * k + 2]] += c;
  }

  /** Adds what crosses the open edges, and returns the whole inflow, m³/s. */
  #cross(time: number, flow: Float64Array, eta: Float64Array, rates: State, driving: number, damping: number): number {
    const { depth, gravity, linear } = this.sea, n = depth.length, air = this.#forces.airHead(time);
    let entering = 0;
    for (const { holdsLevel, radiates, until, outer, ends } of this.#openings) {
      const [level, velocity, inflow] = [outer.level(time), outer.velocity(time), outer.inflow(time)];
      const inward = (node: number, at: number): number => {
        const leaving = damping * Math.sqrt(gravity * depth[node]);
        if (time > until) return -leaving * (eta[node] + air[node]);
        const carried = this.#thickness(depth[node], eta[node]) * velocity[at] + inflow[at];
        return radiates ? damping * carried - leaving * (eta[node] + air[node] - level[at]) : driving * carried;
      };
      for (const { node, other, at, beside, length, normal: [nx, ny], depth: rest } of ends) {
        const coming = holdsLevel ? 0 : length * (2 * inward(node, at) + inward(other, beside)) / 6;
        rates.level[node] += coming;
        entering += coming;
        if (linear) continue;
        // Water that flows in needs a second condition, and brings no momentum along the boundary.
        const braking = damping * rest * length / 2 * Math.max(0, -(nx * flow[node] + ny * flow[n + node]));
        const along = nx * flow[n + node] - ny * flow[node];
        rates.flow[node] += braking * along * ny;
        rates.flow[n + node] -= braking * along * nx;
      }
    }
    return entering;
  }

  /** The rate of the stray convergence. Viscosity has no value inside a triangle, and is left out on both sides. */
  #stray(stray: Float64Array, eta: Float64Array, rates: State, weight: number): void {
    const { triangles, nodeCount: n } = this.sea.mesh, areas = this.#areas, inside = this.#inside, held = this.#mixing;
    for (let at = 0; at < held.length; at++) held[at] = rates.flow[at] - held[at];
    for (let k = 0; k < areas.length; k++) {
      const a = triangles[3 * k], b = triangles[3 * k + 1], c = triangles[3 * k + 2];
      const volume = areas[k] * this.#thickness(this.#restDepths[k], (eta[a] + eta[b] + eta[c]) / 3);
      const x = inside[2 * k] - (held[a] + held[b] + held[c]) / 3;
      const y = inside[2 * k + 1] - (held[n + a] + held[n + b] + held[n + c]) / 3;
      this.#converge(rates.stray, 0, k, volume * x, volume * y);
    }
    for (let node = 0; node < n; node++) {
      rates.stray[node] = rates.stray[node] / this.levelMass.sums[node] - weight * stray[node];
    }
  }

  /** The mean of the vorticity round each node, 1/s. */
  vorticity(y: Float64Array): Float64Array {
    const { mesh: { triangles, nodeCount: n }, curvature } = this.sea, gradients = this.#gradients;
    const sums = new Float64Array(n);
    this.#areas.forEach((area, k) => {
      const corners = triangles.subarray(3 * k, 3 * k + 3);
      const curl = corners.reduce(
        (sum, node, j) => sum + gradients[6 * k + 2 * j] * y[n + node] - gradients[6 * k + 2 * j + 1] * y[node],
        0,
      );
      for (const node of corners) sums[node] += area / 3 * curl;
    });
    return sums.map((sum, node) => sum / this.levelMass.sums[node] + curvature[node] * y[node]);
  }

  /** The volume and the inflow, m³, and the mean energies, J/m². */
  budgets(
    y: Float64Array,
    time: number,
  ): Record<"volume" | "inflow" | "kineticEnergy" | "potentialEnergy" | "energy", number> {
    const { mesh: { nodeCount: n }, density, gravity, depth } = this.sea, { flow, level, entered } = this.parts(y);
    const [eta, areas, masses] = [this.levels(y, time), this.levelMass.sums, this.flowMass.sums];
    const [means, smoothed, underHeld] = [level.slice(), new Float64Array(2 * n), this.#heldVolume(eta)];
    for (const node of this.#held) means[node] = this.#spare[node];
    this.flowMass.smooth(flow, smoothed);
    const total = (of: (node: number) => number): number => {
      const sum = new CompensatedSum();
      for (let node = 0; node < n; node++) sum.add(of(node));
      return sum.value;
    };
    const perArea = density / 2 / total((node) => areas[node]);
    const kineticEnergy = perArea *
      total((node) =>
        masses[node] * this.#thickness(depth[node], eta[node]) / depth[node] *
        (flow[node] * smoothed[node] + flow[n + node] * smoothed[n + node])
      );
    const potentialEnergy = perArea * gravity * total((node) => areas[node] * eta[node] * means[node]);
    const volume = total((node) => masses[node] + areas[node] * means[node]);
    return {
      volume,
      inflow: entered[0] + underHeld,
      kineticEnergy,
      potentialEnergy,
      energy: kineticEnergy + potentialEnergy,
    };
  }
}
