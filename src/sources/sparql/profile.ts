import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeAtomically } from '../../storage.js';

const FORMAT = 'samelive-endpoint-profiles';
const VERSION = 1;
const LIFETIME_MS = 7 * 24 * 60 * 60 * 1000;

/** What a query may use, and an endpoint may refuse. `escapes` are `\u` escapes in place of non-ASCII characters. */
export type Feature = 'POST' | 'values' | 'graph' | 'layoutCheck' | 'unicode' | 'escapes';

/** What an endpoint's answers have shown about it. */
export interface Profile {
  /** Features that it refuses or, for `graph` and `layoutCheck`, does not need. */
  without: Feature[];
  /** The most rows that it returns. */
  cap?: number;
  /** The most terms that it takes in a query. */
  batch?: number;
  /** The longest encoded query that it takes in a URL. */
  urlLength?: number;
  virtuoso?: boolean;
}

type Entries = Record<string, { learnt: number; profile: Profile }>;

function isSound({ without, cap, batch, urlLength }: Profile): boolean {
  const isSize = (size: unknown): boolean => size === undefined || (Number.isInteger(size) && Number(size) > 0);
  return Array.isArray(without) && [cap, batch, urlLength].every(isSize);
}

/** Profiles kept between runs, for a week from when each was first learnt. Losing them only costs learning again. */
export class Profiles {
  readonly #path: string | undefined;
  readonly #now: number;
  readonly #changed: Entries = {};
  #entries: Entries = {};

  private constructor(directory: string | undefined, now: number) {
    this.#path = directory && join(directory, `endpoints.v${VERSION}.json`);
    this.#now = now;
  }

  static async open(directory: string | undefined, now = Date.now()): Promise<Profiles> {
    const profiles = new Profiles(directory, now);
    profiles.#entries = await profiles.#read();
    return profiles;
  }

  get(url: string): Profile {
    return structuredClone(this.#entries[url]?.profile ?? { without: [] });
  }

  set(url: string, profile: Profile): void {
    if (JSON.stringify(profile) === JSON.stringify(this.get(url))) return;
    this.#changed[url] = { learnt: this.#entries[url]?.learnt ?? this.#now, profile };
    this.#entries[url] = this.#changed[url];
  }

  /** Reads the file again first, to keep what another process has learnt meanwhile. */
  async save(): Promise<void> {
    if (!this.#path || Object.keys(this.#changed).length === 0) return;
    const endpoints = { ...(await this.#read()), ...this.#changed };
    await writeAtomically(this.#path, JSON.stringify({ format: FORMAT, version: VERSION, endpoints }));
  }

  async #read(): Promise<Entries> {
    try {
      const stored: { endpoints: Entries } = JSON.parse(await readFile(this.#path ?? '', 'utf8'));
      const entries = Object.entries(stored.endpoints);
      return Object.fromEntries(
        entries.filter(([, { learnt, profile }]) => this.#now - learnt < LIFETIME_MS && isSound(profile)),
      );
    } catch {
      return {};
    }
  }
}
