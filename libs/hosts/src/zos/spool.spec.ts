import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { splitSpool } from './spool.js';

const MARK = ' !! END OF JES SPOOL FILE !!';
const split = (count, ...lines) =>
  splitSpool(Readable.from([Buffer.from(`${lines.join('\r\n')}\r\n`)]), count);

it("splits a job's whole output at its marks, unless they do not match its files", async () => {
  expect(await split(3, 'LOG', MARK, MARK, '1LISTING', '', MARK)).toEqual([['LOG'], [], ['1LISTING', '']]);
  expect(await split(1, 'QUOTED', MARK, 'MORE', MARK)).toBeNull();
  expect(await split(2, 'LOG', MARK)).toBeNull();
  expect(await split(1, 'LOG', MARK, 'UNMARKED')).toBeNull();
});
