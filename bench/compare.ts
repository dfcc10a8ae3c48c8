/** Prints two figures and their ratio. */
export function compare(what: string, [first = 0, second = 0]: number[], unit: string): void {
  const figure = (value: number): string => `${value.toFixed(1)} ${unit}`.padStart(11);
  console.log(`  ${what.padEnd(54)}${figure(first)}${figure(second)}${(second / first).toFixed(2).padStart(8)}×`);
}
