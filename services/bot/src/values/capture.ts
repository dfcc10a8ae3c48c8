const NOTHING = Buffer.alloc(0);

/** Collects a stream in bounded memory: all of it up to `limit` bytes, and past that its head and its tail. */
export class Capture {
  total = 0;
  readonly limit: number;
  readonly #half: number;
  #buffer: Buffer = NOTHING;

  constructor(limit: number) {
    this.limit = limit;
    this.#half = Math.floor(limit / 2);
  }

  get dropped(): number {
    return Math.max(this.total - this.limit, 0);
  }

  write(chunk: Buffer): void {
    const needed = Math.min(this.total + chunk.length, this.limit);
    if (needed > this.#buffer.length) {
      // Past a megabyte it takes the whole limit: untouched pages cost nothing, and copies on the way there would.
      const grown = Buffer.allocUnsafe(needed > 2 ** 20 ? this.limit : Math.min(needed * 2, this.limit));
      this.#buffer.copy(grown, 0, 0, this.total);
      this.#buffer = grown;
    }
    for (let from = 0; from < chunk.length; ) {
      const copied = chunk.copy(this.#buffer, this.#position(), from);
      from += copied;
      this.total += copied;
    }
  }

  /** Takes over what another of the same limit has collected. */
  adopt(other: Capture): void {
    this.#buffer = other.#buffer;
    this.total = other.total;
  }

  /** Everything, if nothing was dropped; else what came before the gap. */
  head(): Buffer {
    return this.#buffer.subarray(0, this.dropped ? this.#half : this.total);
  }

  /** What came after the gap, in pieces. */
  tail(): Buffer[] {
    const at = this.#position();
    return this.dropped ? [this.#buffer.subarray(at), this.#buffer.subarray(this.#half, at)] : [];
  }

  /** The newest bytes, `size` at most. */
  last(size: number): Buffer {
    const pieces = this.dropped ? this.tail() : [this.head()];
    return Buffer.concat(pieces.map((piece) => piece.subarray(-size))).subarray(-size);
  }

  /** Once full, the second half of the buffer is a ring. */
  #position(): number {
    return this.total < this.limit ? this.total : this.#half + ((this.total - this.#half) % (this.limit - this.#half));
  }
}
