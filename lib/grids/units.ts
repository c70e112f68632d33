/** A kilometre in metres. */
export const km = 1000;
/** A minute in seconds. */
export const minutes = 60;
/** An hour in seconds. */
export const hours = 3600;
/** A day in seconds. */
export const days = 86400;

/** Mean radius of the Earth, m. */
export const EARTH_RADIUS = 6.371e6;
/** Sidereal rotation rate of the Earth, rad/s. */
export const EARTH_ROTATION = 7.292115e-5;
/** A degree in radians. */
export const DEGREE = Math.PI / 180;
