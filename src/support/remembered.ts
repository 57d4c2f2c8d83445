/** What a map holds for a key, made and put there if it holds nothing yet. */
export function remembered<Key, Value>(
  known: { get(key: Key): unknown; set(key: Key, value: NoInfer<Value>): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = known.get(key) as Value | undefined;
  if (value === undefined) known.set(key, (value = make()));
  return value;
}
