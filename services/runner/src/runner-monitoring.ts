import { gauge, Health, Metrics, ServiceCredential } from '@jobdeck/platform';
import { Injectable } from '@nestjs/common';
import { Initiator } from './initiator.js';

@Injectable()
export class RunnerMonitoring {
  constructor(health: Health, metrics: Metrics, credential: ServiceCredential, { slots }: Initiator) {
    // A runner that cannot sign in, as with a wrong key, would take no job and yet look well.
    health.dependsOn('auth', () => credential.get());
    metrics.sample(() => [
      gauge('jobdeck_runner_slots', 'Jobs that it can run at once.', [{ value: slots.count }]),
    ]);
  }
}
