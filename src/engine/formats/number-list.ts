type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array;

/** A typed array that grows, for files that do not say beforehand how much they hold. */
export class NumberList<Values extends NumberArray> {
  /** Longer than `length`, and replaced as the list grows. */
  values: Values;
  length = 0;

  constructor(private readonly kind: new (length: number) => Values) {
    this.values = new kind(16);
  }

  push(value: number): void {
    if (this.length === this.values.length) this.#grow();
    this.values[this.length++] = value;
  }

  pushThree(a: number, b: number, c: number): void {
    if (this.length + 3 > this.values.length) this.#grow();
    this.values[this.length++] = a;
    this.values[this.length++] = b;
    this.values[this.length++] = c;
  }

  /** The numbers so far, not copied. */
  view(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  #grow(): void {
    const values = new this.kind(2 * this.values.length);
    values.set(this.values);
    this.values = values;
  }
}
