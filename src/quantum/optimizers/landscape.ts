/** A function to minimise. Whoever provides it keeps the best point seen, and says when to stop. */
export interface Landscape {
  value(point: readonly number[]): number;
  gradient(point: readonly number[]): { value: number; slopes: number[] };
  spent(): boolean;
}
