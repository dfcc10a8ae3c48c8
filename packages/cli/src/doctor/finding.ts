/** One line of the doctor's report. Unless all is well, its text ends with the fix. */
export interface Finding {
  verdict: "ok" | "FAULT" | "warning" | "skipped";
  topic: string;
  text: string;
}

export function about(topic: string): Record<"ok" | "fault" | "warning" | "skipped", (text: string) => Finding> {
  const finding = (verdict: Finding["verdict"]) => (text: string) => ({ verdict, topic, text });
  return { ok: finding("ok"), fault: finding("FAULT"), warning: finding("warning"), skipped: finding("skipped") };
}
