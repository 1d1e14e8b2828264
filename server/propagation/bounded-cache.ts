/** Remembers the results of a pure function, and forgets the oldest when it is full. */
export class BoundedCache<Key, Value> {
  private readonly values = new Map<Key, Value>();

  constructor(private readonly capacity: number) {}

  get(key: Key, make: () => Value): Value {
    let value = this.values.get(key);
    if (value === undefined) {
      value = make();
      if (this.values.size >= this.capacity) this.values.delete(this.values.keys().next().value as Key);
      this.values.set(key, value);
    }
    return value;
  }
}
