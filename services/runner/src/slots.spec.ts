import { expect, it } from 'vitest';
import { Slots } from './slots.js';

it('counts a job that is away for two reasons as away once', () => {
  const slots = new Slots(2);
  const seat = slots.occupy();
  const free = [true, true, false, false].map((isAway) => (seat.setAway(isAway), slots.free));
  expect(free).toEqual([2, 2, 2, 1]);
  seat.leave();
  expect(slots.free).toBe(2);
});

it('frees the slots of only so many jobs that have still to report their end', () => {
  const slots = new Slots(2);
  const seats = [];
  while (slots.free > 0 && seats.length < 10) {
    seats.push(slots.occupy());
    seats.at(-1).finish();
  }
  expect(seats).toHaveLength(4);
  for (const seat of seats) seat.leave();
  slots.occupy().finish();
  expect(slots.free).toBe(2);
});

it('wakes its waiter when a claim has brought no job', async () => {
  const slots = new Slots(1);
  const giveBack = slots.reserve(1);
  const woken = slots.untilOneIsFree().then(() => slots.free);
  expect([slots.free, slots.busy]).toEqual([0, 0]);
  giveBack();
  expect(await woken).toBe(1);
});
