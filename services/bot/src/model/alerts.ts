/** One of [alerts]. */
export interface AlertChannel {
  name: string;
}
