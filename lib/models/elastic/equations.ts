/** The velocity-stress equations as text, with only the terms that a model needs. */
import { CENTRE, type Place } from "../../grids/mod.ts";
import { type Component, COMPONENTS, type Filter } from "./settings.ts";

/** Where each component lives (Virieux 1986). */
export const PLACES: Readonly<Record<Component, Place>> = { vx: 1, vy: 2, sxx: CENTRE, syy: CENTRE, sxy: 3 };

/** Whether a component is a velocity. */
export const isVelocity = (component: string): boolean => component.startsWith("v");

/** Which terms to write. */
export interface Form {
  /** `"narrowing"` is fourth order that falls to second wherever the parameters `wide_vx_x` and so on are 0. */
  readonly stencil: "second" | "fourth" | "narrowing";
  /** Whether there are absorbing layers across x, and across y. */
  readonly absorbs: readonly boolean[];
  /** Whether the surface halves a row of cells. Otherwise one stiffness serves both axes, and one table less is read. */
  readonly halved: boolean;
  readonly filter: Filter;
  /** What each component gains from sources. */
  readonly sources: Partial<Record<Component, readonly string[]>>;
}

const OPERATORS = `
  bend_x(a) = shift(a, 1, 0) + shift(a, -1, 0) - 2 * a
  bend_y(a) = shift(a, 0, 1) + shift(a, 0, -1) - 2 * a
  far_x(a) = shift(east(a), 1, 0) - shift(west(a), -1, 0)
  far_y(a) = shift(north(a), 0, 1) - shift(south(a), 0, -1)`;

const OUTPUTS = `
  kinetic = share * (ax(mass_vx * vx * vx) + ay(mass_vy * vy * vy)) / 2
  strain = share * (soft_sum * (sxx + syy) ** 2 + soft_difference * (sxx - syy) ** 2 + ax(ay(soft_shear * sxy * sxy)))
  ${COMPONENTS.map((name) => `shown_${name} = scale_${name} * ${name}`).join("\n")}`;

/** The equations, and every field in them: the components, and what the layers and the filter remember. */
export function elasticEquations(form: Form): { equations: string; fields: Record<string, Place> } {
  const [lines, fields]: [string[], Record<string, Place>] = [[OPERATORS, OUTPUTS], { ...PLACES }];

  // The narrowing difference of a stress is minus the transpose of that of its velocity, so energy is kept.
  const difference = (of: Component, axis: string, velocity: Component): string => {
    const [near, wide] = [`d${axis}(${of})`, `wide_${velocity}_${axis}`];
    if (form.stencil === "second") return near;
    if (form.stencil === "fourth") {
      const [high, low] = axis === "x" ? ["east", "west"] : ["north", "south"];
      return `(27 * (${high}(${of}) - ${low}(${of})) - far_${axis}(${of})) / (24 * delta${axis.toUpperCase()})`;
    }
    return of === velocity
      ? `d${axis}(${of} - ${wide} / 24 * bend_${axis}(${of}))`
      : `${near} - bend_${axis}(${wide} * ${near}) / 24`;
  };

  // In a layer a derivative D becomes D + m, with dm/dt = −(d + α) m − d D and m taken at the middle of its step.
  const derivative = (of: Component, along: number, velocity = of): string => {
    const axis = "xy"[along];
    const name = `${of}_${axis}`;
    lines.push(`${name} = ${difference(of, axis, velocity)}`);
    if (!form.absorbs[along]) return name;
    const [memory, loss] = [`layer_${name}`, `(damping_${axis} + detuning_${axis})`];
    fields[memory] = PLACES[of] ^ 1 << along;
    lines.push(
      `change_${name} = -(${loss} * ${memory} + damping_${axis} * ${name}) / (1 + deltaT / 2 * ${loss})`,
      `dt(${memory}) = change_${name}`,
      `stretched_${name} = ${name} + ${memory} + deltaT / 2 * change_${name}`,
    );
    return `stretched_${name}`;
  };

  const filtered = (name: Component): string => {
    const { adaptive, velocity, stress } = form.filter;
    const beta = isVelocity(name) ? "beta_velocity" : "beta_stress";
    if ((isVelocity(name) ? velocity : stress) === 0) return `rate_${name}`;
    const remember = (field: string, tendency: string): void => {
      fields[field] = PLACES[name];
      lines.push(`dt(${field}) = region * ${tendency}`);
    };
    lines.push(`jump_${name} = rate_${name} - last_${name}`);
    remember(`last_${name}`, `jump_${name} / deltaT`);
    let weight = beta;
    if (adaptive) {
      // Half the rate at which the second derivative changes sign, averaged over one period of the lower frequency.
      remember(`lastJump_${name}`, `(jump_${name} - lastJump_${name}) / deltaT`);
      const flips = `(jump_${name} * lastJump_${name} < 0 ? 0.5 / deltaT : 0)`;
      remember(`pitch_${name}`, `(${flips} - pitch_${name}) * min(pitch_low, 1 / deltaT)`);
      const rise = `min(max((pitch_${name} - pitch_low) / (pitch_high - pitch_low), 0), 1)`;
      weight = `(beta_least + (${beta} - beta_least) * ${rise})`;
    }
    // The first step has no earlier tendency.
    return `rate_${name} + (t > 0.75 * deltaT ? 1 : 0) * region * ${weight} * jump_${name}`;
  };

  const drags = ["drag_x", "drag_y"].filter((_, axis) => form.absorbs[axis]);
  const friction = (name: Component): string => drags.length > 0 ? ` - (${drags.join(" + ")}) * ${name}` : "";

  const [exx, eyy] = [derivative("vx", 0), derivative("vy", 1)];
  const rates: Record<Component, string> = {
    vx: `lightness_vx * (${derivative("sxx", 0, "vx")} + ${derivative("sxy", 1, "vx")})`,
    vy: `lightness_vy * (${derivative("sxy", 0, "vy")} + ${derivative("syy", 1, "vy")})`,
    sxx: `stiff_xx * ${exx} + stiff_xy * ${eyy}`,
    syy: `stiff_xy * ${exx} + ${form.halved ? "stiff_yy" : "stiff_xx"} * ${eyy}`,
    sxy: `rigidity * (${derivative("vx", 1)} + ${derivative("vy", 0)})`,
  };
  for (const name of COMPONENTS) {
    const tendency = [filtered(name), ...form.sources[name] ?? []].join(" + ") + friction(name);
    lines.push(`rate_${name} = ${rates[name]}`, `dt(${name}) = ${tendency}`);
  }
  return { equations: lines.join("\n"), fields };
}
