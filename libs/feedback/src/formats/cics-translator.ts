import { translatorOutput } from './translator-output.js';

export const cicsTranslator = translatorOutput({
  name: 'CICS translator output',
  subject: "The CICS translator's output",
  programs: ['DFHECP1$', 'DFHEPP1$', 'DFHEAP1$', 'DFHEDP1$'],
  heading: /^[1 ]? *CICS.{0,20} COMMAND LANGUAGE TRANSLATOR/,
  // For COBOL, C and D are severities too. The line number is padded with zeros, and counts in the input.
  message: /^[ 0-]? ?(?<id>DFH7\d{3}I?) +(?<letter>[IWESUCD]) +(?:(?<line>\d{5,6}) +)?(?<text>.*)/,
  wrapped: /^[ 0-]? {15,}\S/,
  sourceLine: /^[ 0-]? *\d{5,6} /,
  end: /^[ 0-]? *(?:TRANSLATION TIME|MESSAGE SUMMARY|NO MESSAGES PRODUCED)/,
});
