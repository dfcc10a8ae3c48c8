/** Reads until it has more than `size` bytes. `all` gives the whole stream again, those too. */
export async function peek(
  source: AsyncIterable<Buffer>,
  size: number,
): Promise<{ start: Buffer; all: AsyncIterable<Buffer> }> {
  const rest = source[Symbol.asyncIterator]();
  const chunks: Buffer[] = [];
  for (let got = 0; got <= size; ) {
    const { done, value } = await rest.next();
    if (done) break;
    chunks.push(value);
    got += value.length;
  }
  const start = Buffer.concat(chunks);
  async function* all(): AsyncGenerator<Buffer> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => rest };
  }
  return { start, all: all() };
}
