/** The edge, to a relative tolerance, between a value at which `holds` is true and one at which it is false. */
export function bisect(holds: (value: number) => boolean, inside: number, outside: number, tolerance = 1e-13): number {
  for (let halving = 0; halving < 200 && Math.abs(outside - inside) > tolerance * Math.abs(outside); halving++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return inside;
}
