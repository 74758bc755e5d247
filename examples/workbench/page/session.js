// The open review, as the server last gave it, and the queue of changes to it.

import { get, isOvertaken, post, Refusal, Silence, wordsOf } from './server.js';

/** @typedef {import('./types.js').State} State */
/** @typedef {'edit' | 'reason' | 'undo' | 'redo' | 'save' | 'reload'} Verb */

/**
 * @typedef {object} Slow Figures that wait for the whole review.
 * @property {any} data The last that arrived.
 * @property {number} revision The one that they are of.
 * @property {number} asked The last that they were asked for at.
 */

export class Session {
  /**
   * @param {State} state
   * @param {(isNew: boolean) => void} changed Called with whether there are new figures to show.
   */
  constructor(state, changed) {
    this.state = state;
    this.changed = changed;
    /** The changes that have not been answered. */
    this.waiting = 0;
    /** Those among them that save, which waits for the whole review. */
    this.saving = 0;
    this.hasStopped = false;
    /** Why the whole review refuses the present text, if it is known to. */
    this.refusal = '';
    /** @type {{verb: Verb, before: State} | null} What this tab did last. */
    this.last = null;
    /** What a view has to say of its change, and the revision that it led to. */
    this.note = { words: '', revision: -1 };
    /** @type {Promise<unknown>} */
    this.queue = Promise.resolve();
    /** @type {Map<string, Slow>} */
    this.slow = new Map();
  }

  /**
   * Sends a change once those before it are answered. The promise is rejected if it is refused.
   * @param {Verb} verb
   * @param {object} [body]
   */
  send(verb, body = {}) {
    this.waiting += 1;
    if (verb === 'save') this.saving += 1;
    const answered = this.queue.then(() => this.sendNow(verb, body));
    this.queue = answered.catch(() => null);
    this.changed(false);
    return answered;
  }

  /**
   * @param {Verb} verb
   * @param {object} body
   */
  async sendNow(verb, body) {
    const before = this.state;
    try {
      if ((verb === 'undo' && !before.can_undo) || (verb === 'redo' && !before.can_redo)) return;
      this.adopt(await post(verb, { revision: before.revision, ...body }));
      if (this.state.revision !== before.revision) this.last = { verb, before };
      if (verb === 'reason' && this.note.revision === before.revision) this.note.revision = this.state.revision;
    } catch (error) {
      this.notice(error);
      // The cause may be another tab, or the file on disk.
      if (error instanceof Refusal) await this.refresh();
      throw error;
    } finally {
      this.waiting -= 1;
      if (verb === 'save') this.saving -= 1;
      this.changed(this.state !== before);
    }
  }

  /** @param {State} state */
  adopt(state) {
    this.hasStopped = false;
    if (state.revision < this.state.revision) return;
    if (state.revision > this.state.revision) {
      this.refusal = '';
      this.last = null;
    }
    this.state = state;
  }

  /** @param {unknown} error */
  notice(error) {
    if (!(error instanceof Silence) || this.hasStopped) return;
    this.hasStopped = true;
    this.changed(false);
  }

  /** Looks for a change from another tab or on disk, and whether the server is still there. */
  async refresh() {
    const { state, hasStopped } = this;
    try {
      const fresh = await get('state', { priority: 'low' });
      if (this.state !== state || (!hasStopped && JSON.stringify(fresh) === JSON.stringify(state))) return;
      this.adopt(fresh);
      this.changed(hasStopped || fresh.revision !== state.revision);
    } catch (error) {
      this.notice(error);
    }
  }

  /**
   * Runs the whole review if need be, to learn whether it refuses what the quick figures allowed.
   * @param {string} address
   */
  async check(address) {
    const { revision } = this.state;
    await get(address, { priority: 'low' }).catch((error) => this.failed(error, revision));
  }

  /**
   * @param {unknown} error Of a request for the whole review.
   * @param {number} revision
   */
  failed(error, revision) {
    this.notice(error);
    if (error instanceof Silence || isOvertaken(error) || revision !== this.state.revision) return;
    this.refusal = wordsOf(error);
    this.changed(false);
  }

  /**
   * The last figures from an address, which is asked again if they are of an earlier revision.
   * @param {string} address
   */
  later(address) {
    const { revision } = this.state;
    const slow = this.slow.get(address) || { data: null, revision: -1, asked: -1 };
    this.slow.set(address, slow);
    if (slow.asked !== revision) {
      slow.asked = revision;
      get(address).then((data) => {
        if (slow.revision > revision) return;
        Object.assign(slow, { data, revision });
        this.changed(true);
      }, (error) => {
        if (error instanceof Silence || isOvertaken(error)) slow.asked = -1;
        this.failed(error, revision);
      });
    }
    return { data: slow.data, stale: slow.revision !== revision };
  }
}
