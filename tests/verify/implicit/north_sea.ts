export async function* surgeChecks() {}
