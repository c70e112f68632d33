import { isImplicit, type Scheme, type Start, type Starter, type StepPlan } from "../../schemes/mod.ts";
import { fastestRate, type OdeSystem } from "./ode_system.ts";
import { PlanStepper } from "./plan_stepper.ts";

/** Beyond this |λ|Δt a step of RK4 may amplify a mode that does not grow. */
const RK4_REACH = 2.5;
/** No scheme looks back over more steps than this. */
const REMEMBERED_STEPS = 8;

/** How a scheme gets its first levels. */
export interface Beginning {
  readonly start: Start | Starter;
  /** Whether an implicit scheme is to start implicitly after all, if the step is too long for RK4. */
  readonly guarded: boolean;
}

/** Steps a system with a scheme: its start, its cycle, its changes of step and its repairs. */
export class SchemeStepper extends PlanStepper {
  /** The steps taken since the start. */
  stepsTaken = 0;
  /** How often a monitor has had the levels repaired, or a cycle has ended. */
  repairs = 0;
  /** The monitor's latest values, oldest first, and the steps since the last repair. */
  watch = { samples: [] as number[], quiet: 0 };
  readonly #plan: StepPlan;
  readonly #starts: readonly StepPlan[];
  readonly #guarded: boolean;
  readonly #unequal: boolean;
  /** The lengths of the latest steps, the latest first. */
  readonly #earlier: number[] = [];
  #tried = NaN;

  constructor(system: OdeSystem, y0: Float64Array, readonly scheme: Scheme, { start, guarded }: Beginning) {
    const plan = system.resolve(scheme.plan());
    super(system, y0, plan.next.length);
    this.#plan = plan;
    this.#starts = scheme.startPlans(start).map((one) => system.resolve(one));
    this.#guarded = guarded && start === "rk4" && isImplicit(plan);
    this.#unequal = plan.next.length > 1 && scheme.takesUnequalSteps;
  }

  /** Whether the coming step belongs to the start. */
  get starting(): boolean {
    return this.stepsTaken < this.#starts.length;
  }

  /** Whether RK4 is stable about a state. */
  #withinReach(y: Float64Array, time: number, dt: number): boolean {
    return y.every(Number.isFinite) && fastestRate(this.system, { time, y }) * dt <= RK4_REACH;
  }

  #tryStart(time: number, dt: number): void {
    if (!this.#guarded || this.#withinReach(this.slots[0], time, dt)) {
      this.attempt(this.#starts[this.stepsTaken], time, dt);
      // Stiffness can arise within the step, as when a reaction begins with none of its products.
      if (!this.#guarded || this.#withinReach(this.next[0], time + dt, dt)) return;
    }
    this.attempt(this.scheme.startPlans("implicit")[this.stepsTaken], time, dt);
  }

  #coming(dt: number): StepPlan {
    const changed = this.#unequal && this.#earlier.some((length) => length !== dt);
    const plan = changed ? this.scheme.plan(this.#earlier.map((length) => length / dt)) : this.#plan;
    return plan.every && (this.stepsTaken + 1) % plan.every.steps === 0 ? plan.every.instead : plan;
  }

  /**
   * Computes the coming step into `next`.
   *
   * @throws {StageFailure}
   */
  tryStep(time: number, dt: number): void {
    if (this.starting) this.#tryStart(time, dt);
    else this.attempt(this.#coming(dt), time, dt);
    this.#tried = dt;
  }

  /** Completes the step that was last tried. */
  completeStep(): void {
    this.accept();
    if (this.#unequal && this.#earlier.unshift(this.#tried) > REMEMBERED_STEPS) this.#earlier.pop();
    this.watch.quiet++;
    if (++this.stepsTaken % (this.#plan.every?.steps ?? Infinity) === 0) this.#repaired();
  }

  #repaired(): void {
    this.repairs++;
    this.watch = { samples: [], quiet: 0 };
  }

  /** Shows the scheme's trigger its monitor after a step, and says whether that had the levels repaired. */
  monitor(value: number, time: number): boolean {
    const { threshold, gap, repair } = this.scheme.trigger!;
    const { samples, quiet } = this.watch;
    if (this.stepsTaken < 2 || quiet === 0) return false;
    if (samples.push(value) > 3) samples.shift();
    const [first, second] = [samples[1] - samples[0], samples[2] - samples[1]];
    const turned = first > threshold && second < -threshold || first < -threshold && second > threshold;
    if (!turned || quiet < gap) return false;
    this.attempt(repair, time, this.#tried);
    this.accept();
    this.#repaired();
    return true;
  }
}
