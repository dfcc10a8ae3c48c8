import { Capture } from "./capture.ts";

export interface Section {
  heading?: string;
  /** Set on the standard output of each of several hosts. */
  host?: string;
  capture: Capture;
}

/** What an action printed, as far as it has got. */
export class Output {
  readonly stdout: Capture;
  readonly stderr: Capture;
  /** In the order shown. */
  readonly sections: Section[];

  constructor(limit: number) {
    this.stdout = new Capture(limit);
    this.stderr = new Capture(limit);
    this.sections = [{ capture: this.stdout }, { capture: this.stderr }];
  }
}
