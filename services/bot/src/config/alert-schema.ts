import { table } from "./fields.ts";

export const alertTable = table({});
