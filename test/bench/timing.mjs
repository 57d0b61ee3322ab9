export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const seconds = (ms) => `${(ms / 1000).toFixed(2)} s`;
export const verdict = (met) => (met ? 'met' : 'MISSED');

export async function timed(work) {
  const started = performance.now();
  const value = await work();
  return { ms: performance.now() - started, value };
}

export const median = (values) => quantile(values, 0.5);
