/** Three ways to place a grid's corners between its sides. See Vreugdenhil (1994), section 6.6. */
import type { Curves } from "./sides.ts";

/** Corners in rows, with the shares of the way across at which their lines stand. */
export interface Lattice {
  readonly s: readonly number[];
  readonly t: readonly number[];
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** A sweep that moves no corner by more than this share of its cell has converged. */
const SETTLED = 1e-6;

/** Corners that slide keep this share of their mean distance apart. */
const CLOSEST = 1e-3;

/** Blends opposite sides, and takes out what that counts twice: (6.27) and (6.28). */
export function transfinite({ west, east, south, north }: Curves, s: readonly number[], t: readonly number[]): Lattice {
  const [left, right, low, high] = [t.map(west), t.map(east), s.map(south), s.map(north)];
  const [x, y] = [0, 1].map((axis) =>
    new Float64Array(s.length * t.length).map((_, at) => {
      const i = at % s.length, j = Math.floor(at / s.length);
      const across = (row: number): number => (1 - s[i]) * left[row][axis] + s[i] * right[row][axis];
      return across(j) + (1 - t[j]) * (low[i][axis] - across(0)) + t[j] * (high[i][axis] - across(t.length - 1));
    })
  );
  return { s, t, x, y };
}

/**
 * Sweeps until the corners settle, over-relaxed as is best for a linear problem. If they do not, it starts again with
 * less. `sweeper` makes the function that sweeps once and returns the largest squared move, as a share of its cell.
 */
function relax(
  start: Lattice,
  gap: number,
  sweeper: (lattice: Lattice) => (factor: number) => number,
): Lattice | undefined {
  const best = 2 / (1 + Math.sqrt(2 * gap));
  for (const factor of [best, (1 + best) / 2, 0.8]) {
    const lattice = { ...start, x: start.x.slice(), y: start.y.slice() };
    const sweep = sweeper(lattice);
    // Each span of sweeps should gain more than a digit.
    const span = Math.ceil(
      Math.min(50 + 3 * (2 - factor) / (factor * gap) + 20 / Math.sqrt(gap), 2e8 / start.x.length),
    );
    for (let [last, spans] = [Infinity, 0]; spans < 40; spans++) {
      let least = Infinity;
      for (let count = 0; count < span && least >= SETTLED ** 2; count++) least = Math.min(least, sweep(factor));
      if (least < SETTLED ** 2) return lattice;
      if (!(least < last / 2)) break;
      last = least;
    }
  }
}

/** The weights of the neighbours before and after, in the first and the second derivative on uneven shares. */
function derivativeWeights(shares: readonly number[]): number[][] {
  return shares.map((share, k) => {
    const before = share - shares[k - 1], after = shares[k + 1] - share, both = before + after;
    return [-after / (before * both), before / (after * both), 2 / (before * both), 2 / (after * both), 1 / both];
  });
}

/**
 * Makes the shares s and t solutions of Poisson's equation, by (6.31), and keeps the corners on the sides. The sources
 * are in units of one over the grid's area. Returns nothing if it does not converge.
 */
export function poisson(start: Lattice, sources: (s: number, t: number) => readonly number[]): Lattice | undefined {
  const { s, t } = start, width = s.length;
  const [alongS, alongT] = [s, t].map(derivativeWeights);
  const rim = [...s.keys(), ...t.map((_, j) => j * width + width - 1)];
  rim.push(...rim.map((at) => start.x.length - 1 - at));
  const area = Math.abs(rim.reduce((sum, at, k) => {
    const next = rim[(k + 1) % rim.length];
    return sum + (start.x[at] - start.x[next]) * (start.y[at] + start.y[next] - 2 * start.y[0]) / 2;
  }, 0));
  const pulls = t.flatMap((north) => s.flatMap((east) => sources(east, north).map((source) => source / area)));
  const gap = (Math.PI / Math.max(s.length, t.length)) ** 2 / 2;
  return relax(start, gap, ({ x, y }) => (factor) => {
    let most = 0;
    for (let j = 1; j < t.length - 1; j++) {
      const [firstS, firstN, secondS, secondN, spanT] = alongT[j];
      for (let i = 1, at = j * width + 1; i < width - 1; i++, at++) {
        const along = alongS[i], firstW = along[0], firstE = along[1], secondW = along[2], secondE = along[3];
        const xW = x[at - 1] - x[at], xE = x[at + 1] - x[at], xS = x[at - width] - x[at], xN = x[at + width] - x[at];
        const yW = y[at - 1] - y[at], yE = y[at + 1] - y[at], yS = y[at - width] - y[at], yN = y[at + width] - y[at];
        const xs = firstW * xW + firstE * xE, ys = firstW * yW + firstE * yE;
        const xt = firstS * xS + firstN * xN, yt = firstS * yS + firstN * yN;
        const g11 = xs * xs + ys * ys, g22 = xt * xt + yt * yt, twist = 2 * (xs * xt + ys * yt) * along[4] * spanT;
        const squared = (xs * yt - xt * ys) ** 2, p = squared * pulls[2 * at], q = squared * pulls[2 * at + 1];
        const xTwist = x[at + width + 1] - x[at + width - 1] - x[at - width + 1] + x[at - width - 1];
        const yTwist = y[at + width + 1] - y[at + width - 1] - y[at - width + 1] + y[at - width - 1];
        const step = factor / (g22 * (secondW + secondE) + g11 * (secondS + secondN));
        const dx = step *
          (g22 * (secondW * xW + secondE * xE) + g11 * (secondS * xS + secondN * xN) - twist * xTwist + p * xs +
            q * xt);
        const dy = step *
          (g22 * (secondW * yW + secondE * yE) + g11 * (secondS * yS + secondN * yN) - twist * yTwist + p * ys +
            q * yt);
        x[at] += dx;
        y[at] += dy;
        most = Math.max(most, (dx * dx + dy * dy) / (xE * xE + yE * yE + xN * xN + yN * yN));
      }
    }
    return most;
  });
}

/** The wanted shape of the cells at a position: their length over their width up to a constant, and their angle in radians. */
export type Control = (x: number, y: number) => readonly [aspect: number, angle: number];

/**
 * Equation (6.39) as springs: for each corner the stiffness of those to its east, north, north-east and north-west.
 * Their energy is least, and equal to the area, when each cell has the wanted shape. The aspect's constant, which the
 * sides decide, is the one that makes it least.
 */
function tuneSprings({ s, t, x, y }: Lattice, control: Control, springs: Float64Array): number {
  const width = s.length, squared = (a: number, b: number): number => (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2;
  let [lengthwise, crosswise, stiffness] = [0, 0, 0];
  springs.fill(0);
  for (let j = 0; j < t.length - 1; j++) {
    for (let i = 0, a = j * width; i < width - 1; i++, a++) {
      const b = a + 1, d = a + width, c = d + 1;
      const [wanted, angle] = control((x[a] + x[b] + x[c] + x[d]) / 4, (y[a] + y[b] + y[c] + y[d]) / 4);
      const aspect = wanted * (s[i + 1] - s[i]) / (t[j + 1] - t[j]), half = 0.5 / Math.sin(angle);
      springs[4 * a] += half / aspect;
      springs[4 * d] += half / aspect;
      springs[4 * a + 1] += half * aspect;
      springs[4 * b + 1] += half * aspect;
      springs[4 * a + 2] = -(springs[4 * b + 3] = half * Math.cos(angle));
      lengthwise += half / aspect * (squared(a, b) + squared(d, c));
      crosswise += half * aspect * (squared(a, d) + squared(b, c));
      stiffness += Math.log(aspect);
    }
  }
  const constant = Math.sqrt(lengthwise / crosswise);
  for (let at = 0; at < springs.length; at += 4) {
    springs[at] /= constant;
    springs[at + 1] *= constant;
  }
  return constant * Math.exp(stiffness / ((width - 1) * (t.length - 1)));
}

/**
 * Gives the cells a wanted shape, by (6.36) or (6.39), while the corners on the sides slide along them. Returns nothing
 * if it does not converge.
 */
export function shaped(start: Lattice, curves: Curves, control: Control): Lattice | undefined {
  const [width, height] = [start.s.length, start.t.length];
  const springs = new Float64Array(4 * start.x.length), reach = [1, width, width + 1, width - 1];
  const aspect = tuneSprings(start, control, springs);
  const gap = Math.PI ** 2 / 2 * Math.min(1 / width ** 2, (aspect / height) ** 2) / (1 + aspect ** 2);
  return relax(start, gap, (lattice) => {
    const { s, t, x, y } = lattice;
    const sides = [
      { curve: curves.south, first: 0, stride: 1, shares: [...s] },
      { curve: curves.north, first: (height - 1) * width, stride: 1, shares: [...s] },
      { curve: curves.west, first: 0, stride: width, shares: [...t] },
      { curve: curves.east, first: width - 1, stride: width, shares: [...t] },
    ];
    // The corners need about this many sweeps to answer a change of the springs, and overshoot if it comes sooner.
    const interval = Math.ceil(1 / Math.sqrt(gap));
    const move = new Float64Array(2);
    let [sweeps, afterTuning] = [0, 0];
    /** Sets the move that would balance a corner's springs. */
    const pull = (at: number): void => {
      let total = 0, dx = 0, dy = 0;
      for (let k = 0; k < 4; k++) {
        const after = at + reach[k], before = at - reach[k];
        const ahead = springs[4 * at + k], behind = before >= 0 ? springs[4 * before + k] : 0;
        if (ahead !== 0) dx += ahead * (x[after] - x[at]), dy += ahead * (y[after] - y[at]);
        if (behind !== 0) dx += behind * (x[before] - x[at]), dy += behind * (y[before] - y[at]);
        total += ahead + behind;
      }
      move[0] = dx / total;
      move[1] = dy / total;
    };
    return (factor) => {
      const tunes = sweeps++ % interval === 0;
      if (tunes) tuneSprings(lattice, control, springs);
      let most = 0;
      for (let j = 1; j < height - 1; j++) {
        for (let at = j * width + 1; at < (j + 1) * width - 1; at++) {
          pull(at);
          const dx = move[0], dy = move[1];
          x[at] += factor * dx;
          y[at] += factor * dy;
          const diagonal = (x[at + width + 1] - x[at]) ** 2 + (y[at + width + 1] - y[at]) ** 2;
          most = Math.max(most, (dx * dx + dy * dy) / diagonal);
        }
      }
      for (const { curve, first, stride, shares } of sides) {
        for (let k = 1, at = first + stride; k < shares.length - 1; k++, at += stride) {
          pull(at);
          const dx = move[0], dy = move[1];
          // Along the chord between its neighbours, which rounds off the kinks of a polygon and leaves the area as it is.
          const ux = x[at + stride] - x[at - stride], uy = y[at + stride] - y[at - stride];
          const span = shares[k + 1] - shares[k - 1],
            wanted = factor * (dx * ux + dy * uy) / (ux * ux + uy * uy) * span;
          if (!Number.isFinite(wanted)) return NaN;
          // Corners pile up while the inside is still far out, and a gap between them lets them part again.
          const least = CLOSEST / shares.length;
          const moved = Math.max(
            Math.min(shares[k], shares[k - 1] + least),
            Math.min(Math.max(shares[k], shares[k + 1] - least), shares[k] + wanted),
          );
          most = Math.max(most, ((moved - shares[k]) / span) ** 2);
          [x[at], y[at]] = curve(shares[k] = moved);
        }
      }
      if (tunes) afterTuning = most;
      return Math.max(most, afterTuning);
    };
  });
}
