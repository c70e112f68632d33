/** A complex number. */
export interface Complex {
  /** The real part. */
  readonly re: number;
  /** The imaginary part. */
  readonly im: number;
}

/** a + b */
export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

/** a − b */
export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** a b */
export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a / b */
export function divide(a: Complex, b: Complex): Complex {
  const norm = b.re * b.re + b.im * b.im;
  return { re: (a.re * b.re + a.im * b.im) / norm, im: (a.im * b.re - a.re * b.im) / norm };
}

/** a times a real factor */
export function scale(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

/** |a| */
export function modulus(a: Complex): number {
  return Math.sqrt(a.re * a.re + a.im * a.im);
}

/** The square root with a real part that is not negative. */
export function squareRoot(a: Complex): Complex {
  const larger = Math.sqrt((modulus(a) + Math.abs(a.re)) / 2);
  if (larger === 0) return { re: 0, im: 0 };
  const smaller = a.im / (2 * larger);
  return a.re >= 0 ? { re: larger, im: smaller } : { re: Math.abs(smaller), im: a.im < 0 ? -larger : larger };
}

/** The root of some degree that lies nearest the positive real axis. */
export function root(a: Complex, degree: number): Complex {
  if (degree === 1) return a;
  const [size, angle] = [modulus(a) ** (1 / degree), Math.atan2(a.im, a.re) / degree];
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}
