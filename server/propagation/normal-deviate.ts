/** Q⁻¹, the standard normal value that is exceeded with a probability, to within 4.5e-4. */
export function normalDeviate(probability: number): number {
  if (probability > 0.5) return -normalDeviate(1 - probability);
  const t = Math.sqrt(-2 * Math.log(probability));
  return t - (2.515516 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
}
