import { expect, it } from 'vitest';
import { Pace } from './pace.js';

it('pauses for less than the quickest of the recent jobs took, and never for long', () => {
  const pace = new Pace();
  const after = (...times) => (times.forEach((time) => pace.note(time)), Math.round(pace.pauseMs));
  expect(after(60_000)).toBe(0);
  expect(after(...Array(7).fill(1000))).toBe(850);
  expect(after(100, 5000)).toBe(85);
  expect(after(...Array(8).fill(60_000))).toBe(2000);
});
