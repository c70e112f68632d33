import { assert, assertAlmostEquals, assertEquals, assertLess, assertThrows } from "@std/assert";
import { advise, coastalFlow, pde, planeGrid, run, scheme, solve } from "../../mod.ts";
import { testEquation } from "../schemes/_problems.ts";

function errors(scheme, dt, steps, rate) {
  const { y: [re, im], time } = solve(testEquation(rate), { scheme, dt, steps });
  const turn = Math.atan2(im, re) - rate.im * time;
  return [
    Math.abs(Math.hypot(re, im) * Math.exp(-rate.re * time) - 1),
    Math.abs(Math.atan2(Math.sin(turn), Math.cos(turn))),
  ];
}

Deno.test("every run that advise() recommends has the promised error, and a longer step would not do", () => {
  for (const damping of [0, 0.02]) {
    const { ranking } = advise({ frequencies: [1.3], damping }, {
      duration: 60,
      amplitudeError: 0.02,
      phaseError: 0.04,
    });
    assertEquals(ranking.length, 18);
    assert(ranking.every(({ cost }, k) => k === 0 || cost >= ranking[k - 1].cost));
    for (const { scheme, dt, steps, amplitudeError, phaseError } of ranking) {
      const worst = (dt, steps) => {
        const each = [1, 0.75, 0.5].map((share) => errors(scheme, dt, steps, { re: -damping, im: 1.3 * share }));
        return [0, 1].map((kind) => Math.max(...each.map((pair) => pair[kind])));
      };
      const [amplitude, phase] = worst(dt, steps);
      assertAlmostEquals(amplitude, amplitudeError, 1e-6, scheme.name);
      assertAlmostEquals(phase, phaseError, 1e-6, scheme.name);
      assert(amplitude <= 0.02 && phase <= 0.04, scheme.name);
      const fewer = Math.floor(0.9 * steps);
      const [moreAmplitude, morePhase] = worst(60 / fewer, fewer);
      assert(moreAmplitude > 0.02 || morePhase > 0.04, scheme.name);
    }
  }
});

Deno.test("a tuned filter is at least as cheap as any on a grid of its parameters", () => {
  const [waves, options] = [{ frequencies: [5] }, { duration: 200, period: 6, phaseError: 0.3 }];
  const grid = [0.05, 0.1, 0.3, 0.5].flatMap((beta) =>
    [0.28, 0.35, 0.5, 0.8].map((alpha) => scheme("LF-hoRAW", { beta, alpha }))
  );
  const [tuned, fixed] = [["LF-hoRAW"], grid].map((schemes) => advise(waves, { ...options, schemes }).best);
  assertLess(tuned.cost, 1.01 * fixed.cost);
});

Deno.test("advice for a model is stable on it, and keeps its slow wave within the tolerance", async () => {
  const k = 2 * Math.PI / 64, omega = 2 * Math.sin(k / 2);
  const channel = pde(planeGrid({ size: [64], extent: [64], periodic: [true] }), {
    fields: { u: "x-face", h: "centre" },
    equations: "dt(u) = implicit(-dx(h)); dt(h) = implicit(-dx(u))",
    initial: { u: (x) => Math.cos(k * x), h: (x) => Math.cos(k * x) + 1e-9 * Math.sin(Math.PI * x) },
  });
  const schemes = ["LF-RAW", "RK4", "AB3", "AI2*-AB3", "AB2", scheme("forward-backward", { order: ["w"] })];
  const { ranking, unfit } = advise(channel, { duration: 300, period: 2 * Math.PI / omega, schemes });
  assertEquals(unfit, ["AB2", "forward-backward"]);
  for (const { scheme, dt, steps, amplitudeError, phaseError } of ranking) {
    const { h } = (await run(channel, { scheme, dt, steps, backend: "reference" })).fields;
    const [re, im] = [Math.cos, Math.sin].map((wave) =>
      h.x.reduce((sum, x) => sum + h.at(x) * wave(k * x - 300 * omega), 0) / 32
    );
    assertLess(Math.abs(Math.hypot(re, im) - 1), Math.min(0.01, amplitudeError + 1e-4), scheme.name);
    assertAlmostEquals(Math.abs(Math.atan2(im, re)), phaseError, 1e-4, scheme.name);
  }
});

Deno.test("advise() says what is missing or impossible", () => {
  assertThrows(() => advise({ frequencies: [1] }, {}), TypeError, "duration");
  const coast = coastalFlow(planeGrid({ size: [4, 4], extent: [4, 4] }), { bed: -1, initial: { eta: 0 } });
  assertThrows(() => advise(coast, { duration: 9, period: 1 }), RangeError, "chooses its own steps");
  assertThrows(() => advise({ frequency: 1 }, { duration: 1 }), TypeError, 'did you mean "frequencies"');
  assertThrows(() => advise({ frequencies: [1] }, { duration: 9, schemes: ["Euler"] }), RangeError, "no scheme tried");
});
