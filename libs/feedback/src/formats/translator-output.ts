import { type Format, type Message, severityOf } from '../reading/format.js';
import { extend } from '../reading/report.js';
import type { Run } from '../reading/run.js';

interface Layout {
  name: string;
  /** As the subject of a sentence. */
  subject: string;
  programs: string[];
  heading: RegExp;
  /** With the groups `id`, `letter` and `text`, and where it has them `line` and `column`. */
  message: RegExp;
  /** A line that goes on with the message before it. */
  wrapped: RegExp;
  sourceLine: RegExp;
  /** It may have the group `returnCode`. */
  end: RegExp;
}

/** What a program prints that rewrites source before its compiler: a heading, the source, messages and an end. */
export function translatorOutput(layout: Layout): Format {
  const translator = { programs: layout.programs, readsSource: true };
  return {
    name: layout.name,
    starts: new RegExp(`${layout.heading.source}|${layout.message.source}`),
    reader(report) {
      let run: Run | null = null;
      let last: Message | null = null;
      let hasHeading = false;
      return {
        read(line) {
          const { id, letter = '', text = '', ...place } = layout.message.exec(line)?.groups ?? {};
          const end = layout.end.exec(line);
          const wrapped = last && layout.wrapped.test(line) ? last : null;
          last = wrapped;
          if (wrapped) extend(wrapped, line.slice(1));
          else if (id) {
            run ??= report.begin(translator);
            const column = Number(place.column) || null;
            last = run.add({ id, severity: severityOf(letter), message: text, column });
            if (Number(place.line) > 0) Object.assign(last, run.input().positionOf(Number(place.line)));
          } else if (layout.heading.test(line)) {
            run ??= report.begin(translator);
            hasHeading = true;
          } else if (run && end) {
            if (end.groups?.returnCode) run.returnCode = Number(end.groups.returnCode);
            [run, hasHeading] = [null, false];
          } else return hasHeading && layout.sourceLine.test(line);
          return true;
        },
        end: () => (hasHeading ? run?.cutOff(layout.subject) : undefined),
      };
    },
  };
}
