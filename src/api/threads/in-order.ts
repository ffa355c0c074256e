/**
 * Yields the results of `work` in the order of the items, with up to `capacity()` of them under way. If the caller
 * stops early, work that was started goes on.
 */
export async function* inOrder<Item, Result>(
  items: AsyncIterable<Item> | Iterable<Item>,
  capacity: () => number,
  work: (item: Item, number: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  let number = 0;
  for await (const item of items) {
    const result = work(item, number++);
    // A failure is thrown when its turn comes.
    result.catch(() => {});
    started.push(result);
    while (started.length >= capacity()) yield* started.splice(0, 1);
  }
  yield* started;
}
