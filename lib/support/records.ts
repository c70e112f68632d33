/** An object with the same keys and transformed values. */
export function mapValues<From, To>(
  record: Readonly<Record<string, From>>,
  transform: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, transform(value, key)]));
}

/** An object whose values are each made when they are first read. */
export function lazily<Value>(makers: Readonly<Record<string, () => Value>>): Record<string, Value> {
  return Object.defineProperties(
    {},
    mapValues(makers, (make): PropertyDescriptor => {
      let value: Value | undefined;
      return { enumerable: true, get: () => value ??= make() };
    }),
  );
}
