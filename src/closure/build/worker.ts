import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../errors.js';
import { Hand } from './hand.js';

const hand = new Hand(workerData);

parentPort?.on('message', ({ method, argument }: { method: keyof Hand; argument: never }) => {
  try {
    parentPort?.postMessage({ result: hand[method](argument) });
  } catch (error) {
    parentPort?.postMessage({ error: messageOf(error) });
  }
});
