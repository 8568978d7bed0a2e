// Vitest runs this anew for each test file. Other modules are loaded once, so a hook in one would serve only the first.
import { afterAll } from 'vitest';
import { runCleanUps } from './clean-ups.js';

afterAll(runCleanUps);
