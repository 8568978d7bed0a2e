import { translatorOutput } from './translator-output.js';

export const db2Precompiler = translatorOutput({
  name: 'Db2 precompiler output',
  subject: "The precompiler's output",
  programs: ['DSNHPC'],
  heading: /^[ 01-]? ?(?:DB2 SQL PRECOMPILER |SOURCE STATISTICS *$)/,
  // The I that ends the id says nothing of the severity.
  message:
    /^[ 0-]? ?(?<id>DSNH\d{3,4}I) +(?<letter>[IWESU]) +(?:DSNH\w+ +)?(?:LINE +(?<line>\d+) +(?:COL +(?<column>\d+) +)?)?(?<text>.*)/,
  wrapped: /^[ 0-]? {10,}[A-Z"(]/,
  sourceLine: /^[ 0-]? +\d+\+? {2}/,
  end: /^[ 0-]? ?RETURN CODE IS (?<returnCode>\d+)/,
});
