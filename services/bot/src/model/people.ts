/** Users and groups by id. The owner is apart, since pairing can make one later. */
export interface People {
  ids: ReadonlySet<number>;
  owner: boolean;
}

export interface Rate {
  count: number;
  perMs: number;
  text: string;
}
