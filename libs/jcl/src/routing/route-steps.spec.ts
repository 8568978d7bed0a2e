import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { DEFAULT_LIMITS, formatDatasetRef, siteSchema } from '@jobdeck/contracts';
import { encodeText, OBJECT_MAGIC, ZOS_MARK } from '@jobdeck/records';
import { describe, expect, it } from 'vitest';
import { asJob, optionsOf } from '../../test/index.js';
import { checkJcl, convertJcl, JobRouter, planCompile, planRemoteBuild, Routing } from '../index.js';

const sysa = { kind: 'zosmf', url: 'https://sysa.example', user: 'BUILD', libraries: ['HOST.**'] };
const SITES = {
  zos: { targets: { sysa }, compilers: { cobol: { programs: ['IGYCRCTL'], targets: ['sysa'] } } },
  /** It has a z/OS for the assembler alone. */
  mixed: { targets: { sysa }, compilers: { asm: { programs: ['ASMA90'], targets: ['sysa'] } } },
  unrouted: { targets: { sysa } },
  none: {},
};

const cards = (...lines) => Buffer.from(lines.map((line) => line.padEnd(80)).join(''));
const source = (name, ...lines) =>
  [`PROGRAM-ID. ${name}.`, 'PROCEDURE DIVISION.', ...lines].map((line) => `       ${line}`);

function linux(name, { calls = [], loads = [] } = {}) {
  const unit = {
    definitions: [{ name }],
    references: calls.map((called) => ({ name: called })),
    callsDynamically: loads.length > 0,
    inputs: [{ lines: source(name, ...loads.map((called) => `    CALL '${called}'.`)) }],
  };
  const description = deflateRawSync(JSON.stringify({ units: [unit] }));
  const header = Buffer.concat([OBJECT_MAGIC, Buffer.from([1])], 20);
  header.writeUInt32BE(description.length, 8);
  return Buffer.concat([header, description], 480);
}

const DECK = Buffer.concat([Buffer.from([2]), encodeText('ESD'.padEnd(79), 'IBM-1047')]);
const CATALOG = {
  'A.OBJ(ZOS)': DECK,
  'A.OBJ(GOFF)': Buffer.concat([Buffer.from('03f000', 'hex')], 80),
  'A.OBJ(MARKED)': Buffer.concat([ZOS_MARK, linux('MARKED')]),
  'A.OBJ(LINUX)': linux('LINUX'),
  'A.OBJ(CALLER)': linux('CALLER', { calls: ['MIDDLE'] }),
  'A.OBJ(MIDDLE)': linux('MIDDLE', { calls: ['ZOS'] }),
  'A.OBJ(CARDS)': Buffer.concat([linux('CARDS'), cards(' INCLUDE OBJ(ZOS)')]),
  'A.BOTH': Buffer.concat([linux('LINUX'), DECK]),
  'A.LOAD(ZOS)': Buffer.concat([Buffer.from('60e0', 'hex'), encodeText('INMR01', 'IBM-1047')], 80),
  'A.LOAD(LINUX)': linux('LINUX'),
  'A.LOAD(LOADER)': linux('LOADER', { loads: ['LINUX', 'MIDDLE'] }),
  'A.LOAD(MIDDLE)': linux('MIDDLE', { loads: ['LOADER', 'ZOS'] }),
  'A.NEW(ZOS)': linux('ZOS'),
  'A.CNTL(LINK)': [' INCLUDE CNTL(INNER)'],
  'A.CNTL(INNER)': ['* A comment', ' include obj(zos)', ' INCLUDE CNTL(INNER)'],
  'A.SRC(MAIN)': source('MAIN', 'COPY CALLS.'),
  'A.SRC(CALLS)': ["           CALL 'ZOS'."],
};

function routerFor(site, target, reads = []) {
  const start = (bytes, most) => ({ bytes: bytes.subarray(0, most), isWhole: bytes.length <= most });
  const store = {
    async dataset(ref, most) {
      const name = formatDatasetRef(ref);
      reads.push(name);
      const content = CATALOG[name];
      if (!content) return ref.name === 'SECRET' ? 'unknown' : 'absent';
      const isText = Array.isArray(content);
      return {
        ...(isText ? start(cards(...content), most.text) : start(content, most.code)),
        format: { recfm: 'FB', lrecl: 80 },
        encoding: isText ? 'local' : 'opaque',
      };
    },
    inflate: async (bytes) => inflateRawSync(bytes),
    file: async (blob, most) => start(CATALOG[`A.OBJ(${blob})`], most),
  };
  const routing = new Routing(
    siteSchema.parse(SITES[site]),
    { user: 'DEV1', groups: [] },
    target && { target },
  );
  return new JobRouter(store, routing);
}

const outcomeOf = ({ plan, diagnostics }) =>
  plan?.steps.map(({ route }) => route?.targets[0] ?? 'local').join(' ') ??
  diagnostics.map(({ id, message }) => `${id} ${message}`).join('\n');

/** For the last job of the text, where its steps run or why it is refused. */
async function route(site, statements, { target, reads } = {}) {
  const { jobs } = await convertJcl(asJob(statements.flat().join('\n')), optionsOf());
  const router = routerFor(site, target, reads);
  let outcome;
  for (const job of jobs) outcome = outcomeOf(await router.route(job));
  return outcome;
}

const dd = (name, ...datasets) =>
  datasets.map((dataset, index) => `//${index ? '' : name} DD DSN=${dataset},DISP=SHR`);
const compile = (lines, parm = 'RENT', object = '&&OBJ,DISP=(MOD,PASS)') => [
  `//COBOL EXEC PGM=IGYCRCTL,PARM='${parm}'`,
  `//SYSLIN DD DSN=${object}`,
  ...dd('SYSLIB', 'A.SRC'),
  ...(typeof lines === 'string' ? dd('SYSIN', lines) : ['//SYSIN DD *', ...source('MAIN', ...lines)]),
];
const link = (objects, statements = [], parm = 'LIST') => [
  `//LKED EXEC PGM=IEWL,PARM='${parm}'`,
  '//SYSLMOD DD DSN=&&LOAD(MAIN),DISP=(MOD,PASS)',
  ...['OBJ', 'LOAD', 'CNTL'].flatMap((name) => dd(name, `A.${name}`)),
  ...dd('SYSLIN', ...objects),
  `//${objects.length > 0 ? '' : 'SYSLIN'} DD *`,
  ...statements,
];
const go = (program, ...libraries) => [`//GO EXEC PGM=${program}`, ...dd('STEPLIB', ...libraries)];
const iebcopy = (...statements) => [
  '//COPY EXEC PGM=IEBCOPY',
  ...dd('SYSUT1', 'A.OBJ'),
  ...dd('FROM', 'A.OBJ'),
  ...dd('SYSUT2', 'A.NEW'),
  '//SYSIN DD *',
  ...statements,
];
const mixes = (zos, other) =>
  `JDK8601E The step LKED takes a z/OS object from ${zos} and a Linux object from ${other}, and no binder can join them. Nothing was compiled.`;

describe("a link of an earlier job's z/OS object", () => {
  const iebgener = ['//COPY EXEC PGM=IEBGENER', ...dd('SYSUT1', 'A.OBJ(ZOS)'), ...dd('SYSUT2', 'A.COPY')];
  describe.each([
    ['in SYSLIN', [], ['A.OBJ(ZOS)'], [], 'A.OBJ(ZOS)'],
    ['in GOFF', [], ['A.OBJ(GOFF)'], [], 'A.OBJ(GOFF)'],
    ['from another Jobdeck', [], ['A.OBJ(MARKED)'], [], 'A.OBJ(MARKED)'],
    ['that INCLUDE names', [], [], [' INCLUDE OBJ(ABSENT,ZOS)'], 'A.OBJ(ZOS)'],
    ['that is a module', [], [], [' INCLUDE -ATTR,LOAD(ZOS)'], 'A.LOAD(ZOS)'],
    [
      'on a continued card',
      [],
      [],
      [' INCLUDE OBJ(A,'.padEnd(71) + 'X', `${' '.repeat(15)}ZOS)`],
      'A.OBJ(ZOS)',
    ],
    ["that a member's statements name", [], ['A.CNTL(LINK)'], [], 'A.OBJ(ZOS)'],
    ['that IEBGENER copies', [iebgener], ['A.COPY'], [], 'A.OBJ(ZOS)'],
    ['that IEBCOPY copies', [iebcopy()], ['A.NEW(GOFF)'], [], 'A.OBJ(GOFF)'],
    [
      'that IEBCOPY renames',
      [iebcopy('  COPY OUTDD=SYSUT2,   REMARK', '     INDD=FROM', '  SELECT MEMBER=(LINUX,(GOFF,ZOS,R))')],
      ['A.NEW(ZOS)'],
      [],
      'A.OBJ(GOFF)',
    ],
  ])('%s', (_, before, objects, statements, file) => {
    const alone = [...before, link(objects, statements)];

    it('runs on z/OS, and so does its module', async () => {
      expect(await route('zos', [...alone, go('MAIN', '&&LOAD')])).toMatch(/^(?:local )?sysa sysa$/);
    });

    it('is refused with a Linux object, of this job or an earlier one', async () => {
      const withOwn = [compile([]), ...before, link(['&&OBJ', ...objects], statements)];
      expect(await route('mixed', withOwn)).toBe(mixes(file, 'COBOL'));
      const withKept = [...before, link(objects, [...statements, ' INCLUDE OBJ(LINUX)'])];
      expect(await route('zos', withKept)).toBe(mixes(file, 'A.OBJ(LINUX)'));
    });

    it('is refused where the job has no z/OS target', async () => {
      const refusal = `JDK8601E The step LKED takes a z/OS object from ${file}, but this job has no z/OS target. Nothing was compiled.`;
      expect(await route('none', alone)).toBe(refusal);
      expect(await route('unrouted', alone)).toBe(refusal);
      expect(await route('zos', alone, { target: 'local' })).toBe(refusal);
    });
  });

  it('is found after a Linux object in one data set', async () => {
    expect(await route('zos', [link(['A.BOTH'])])).toBe(mixes('A.BOTH', 'A.BOTH'));
    expect(await route('zos', [link(['A.OBJ(CARDS)'])])).toBe(mixes('A.OBJ(ZOS)', 'A.OBJ(CARDS)'));
  });

  it('runs on the host whose library INCLUDE names, which is not asked', async () => {
    const reads = [];
    const job = [link([], [' INCLUDE THEIRS(ANY)']), dd('THEIRS', 'HOST.OBJ')];
    expect([await route('unrouted', job, { reads }), reads]).toEqual(['sysa', []]);
  });

  it('is reported by a check', async () => {
    const { diagnostics } = await checkJcl(asJob(link(['A.OBJ(ZOS)']).join('\n')), {
      ...optionsOf(),
      probe: async () => ({ status: 'found' }),
      router: routerFor('none'),
    });
    expect(diagnostics).toMatchObject([{ id: 'JDK8601E', line: 2, step: 'LKED' }]);
  });

  it('is judged alike when it is a file that compile or cob2 sends', async () => {
    const sent = (path) => ({ path, sha256: path.slice(0, -2) });
    const linked = async (site, sources, objects) => {
      const request = { sources: sources.map(sent), objects: objects.map(sent), copybooks: [], options: '' };
      return outcomeOf(await routerFor(site).route(planCompile({ ...request, link: true }, DEFAULT_LIMITS)));
    };
    expect(await linked('zos', ['main.cbl'], ['ZOS.o'])).toBe('sysa sysa');
    expect(await linked('zos', [], ['LINUX.o'])).toBe('local');
    expect(await linked('zos', ['main.cbl'], ['LINUX.o'])).toBe(mixes('COBOL', 'LINUX.o'));
    expect(await linked('mixed', ['main.cbl'], ['ZOS.o'])).toBe(mixes('ZOS.o', 'COBOL'));
    expect(await linked('none', [], ['ZOS.o'])).toContain('has no z/OS target');
  });

  it("is judged alike for rccbuild, whose data sets are the host's once the link goes there", async () => {
    const linked = async (site, path, more = []) => {
      const inputs = [{ path: `${path}.obj`, sha256: path, binary: true }];
      const script = ['//LKED EXEC PGM=IEWL', '//SYSLIN DD DSN=A.SENT(X),DISP=SHR,RCCEXT=OBJ', ...more];
      const { job } = await planRemoteBuild(
        {
          build: 'LINK',
          script: { path: 'link' },
          inputs,
          dependents: [],
          outputs: [],
          variables: {},
          parameters: [],
        },
        { ...optionsOf(), settings: siteSchema.parse({}).remoteBuild, scriptText: script.join('\n') },
      );
      return outcomeOf(await routerFor(site).route(job, undefined, { isServerSide: true }));
    };
    expect(await linked('none', 'ZOS')).toContain('from ZOS.obj, but this job has no z/OS target');
    expect(await linked('zos', 'ZOS', dd('', 'A.OBJ(LINUX)'))).toBe('sysa');
    expect(await linked('none', 'LINUX', dd('', 'A.OBJ(ZOS)'))).toBe(mixes('A.OBJ(ZOS)', 'LINUX.obj'));
  });
});

describe('a z/OS object that the link will not take', () => {
  const take = link(['A.OBJ(ZOS)']);
  const replace = compile([], 'RENT', 'A.OBJ(ZOS),DISP=SHR');

  it.each([
    ['only shares a library with one that it does', [link([], [' INCLUDE OBJ(LINUX)'])]],
    ['is named in a comment', [link(['A.OBJ(LINUX)'], ['* INCLUDE OBJ(ZOS)'])]],
    ['is hidden by an earlier library', [link([], [' INCLUDE L(ZOS)']), dd('L', 'A.NEW', 'A.OBJ')]],
    [
      'may be hidden by a library that cannot be read',
      [link([], [' INCLUDE L(ZOS)']), dd('L', 'SECRET', 'A.OBJ')],
    ],
    ['is compiled again first', [replace, take]],
    ['is compiled again by an earlier job of the text', ['//ONE JOB', replace, '//TWO JOB', take]],
    ['may be rewritten by a program', [go('LINUX', 'A.LOAD'), dd('OUT', 'A.OBJ'), take]],
    ['may be rewritten by IDCAMS', ['//S EXEC PGM=IDCAMS', '//SYSIN DD *', ' DELETE A.OBJ(ZOS)', take]],
    ['is not copied over a member that is there', [iebcopy(), link(['A.NEW(ZOS)'])]],
    ['is excluded from a copy', [iebcopy(' COPY I=FROM,O=SYSUT2', ' E M=GO*'), link(['A.NEW(GOFF)'])]],
    ['is for a step that a restart skips', ['//J JOB RESTART=LAST', take, '//LAST EXEC PGM=IEFBR14']],
  ])('is no reason to refuse the job if it %s', async (_, job) => {
    expect(await route('unrouted', job)).toMatch(/^local(?: local)*$/);
  });
});

describe('a literal call', () => {
  const CALL = ["    CALL 'ZOS'."];
  const autocall = (parm, ...libraries) => [link(['&&OBJ'], [], parm), dd('SYSLIB', ...libraries)].flat();
  const run = [link(['&&OBJ']), go('MAIN', '&&LOAD', 'A.LOAD')];

  it('is refused where the binder would find it on the other platform', async () => {
    const refusal = mixes('A.OBJ(ZOS)', 'COBOL');
    expect(await route('mixed', [compile(CALL), autocall('LIST', 'CEE.SCEELKED', 'A.OBJ')])).toBe(refusal);
    expect(await route('mixed', [compile('A.SRC(MAIN)'), autocall('LIST', 'A.OBJ')])).toBe(refusal);
    expect(await route('zos', [compile(CALL), autocall('LIST', 'A.NEW')])).toBe(mixes('COBOL', 'A.NEW(ZOS)'));
    expect(await route('zos', [link(['A.OBJ(CALLER)']), dd('SYSLIB', 'A.OBJ')])).toBe(
      mixes('A.OBJ(ZOS)', 'A.OBJ(CALLER)'),
    );
  });

  it('is refused where it would load a module of the other platform', async () => {
    const loads = 'which calls the z/OS module A.LOAD(ZOS). Nothing was compiled.';
    expect(await route('mixed', [compile(CALL, 'DYNAM'), ...run])).toBe(
      `JDK8601E The step GO runs a Linux module from LKED, ${loads}`,
    );
    expect(await route('mixed', [dd('JOBLIB', 'A.LOAD'), '//GO EXEC PGM=LOADER'])).toContain(
      `from A.LOAD(LOADER), ${loads}`,
    );
    expect(await route('zos', [compile(["    CALL 'LINUX'."], 'DYNAM'), ...run])).toContain(
      'runs a z/OS module from LKED, which calls the Linux module A.LOAD(LINUX)',
    );
  });

  it.each([
    ['under NCAL', [compile(CALL), autocall('NCAL', 'A.OBJ')]],
    ['that the binder does not resolve', [compile(CALL, 'DYNAM'), autocall('LIST', 'A.OBJ')]],
    ['that an earlier library answers', [compile(CALL), autocall('LIST', 'A.NEW', 'A.OBJ')]],
    ['that another object answers', [compile(CALL), link(['&&OBJ', 'A.NEW(ZOS)']), dd('SYSLIB', 'A.OBJ')]],
    ['that an unknown object may answer', [compile(CALL), link(['&&OBJ', 'SECRET']), dd('SYSLIB', 'A.OBJ')]],
    ['of a contained program', [compile([...CALL, 'PROGRAM-ID. ZOS.'], 'DYNAM'), ...run]],
    ['that is static after all', [compile(CALL, 'DYNAM,NODYNAM'), ...run]],
    ['in a comment', [compile(["*> CALL 'ZOS'."], 'DYNAM'), ...run]],
    ['that is replaced', [compile(["COPY CALLS REPLACING 'ZOS' BY 'LINUX'."], 'DYNAM'), ...run]],
    ['that is none', [compile(['    CALL ZOS.'], 'DYNAM'), ...run]],
    ['that an earlier load library answers', [go('LOADER', 'A.NEW', 'A.LOAD')]],
  ])('%s is not refused', async (_, job) => {
    expect(await route('mixed', job)).toMatch(/^local(?: local)*$/);
  });
});

describe('what routing reads', () => {
  const readsOf = async (site, job) => {
    const reads = [];
    await route(site, job, { reads });
    return reads;
  };

  it("is nothing for a job with no link or user's program, or one that takes only its own objects", async () => {
    expect(await readsOf('zos', [compile('A.SRC(MAIN)'), iebcopy()])).toEqual([]);
    expect(await readsOf('zos', ['//S EXEC IGYWCL', dd('COBOL.SYSIN', 'A.SRC(MAIN)')])).toEqual([]);
  });

  it('is no source and no called module at a site with no z/OS', async () => {
    const job = [compile('A.SRC(MAIN)'), link(['&&OBJ']), dd('SYSLIB', 'A.OBJ'), go('LOADER', 'A.LOAD')];
    expect(await readsOf('none', job)).toEqual(['A.LOAD(LOADER)']);
  });

  it('is bounded for a job that doubles a data set in every step', async () => {
    const double = ['// EXEC PGM=IEBGENER', ...dd('SYSUT1', 'A.BOTH', 'A.BOTH'), ...dd('SYSUT2', 'A.BOTH')];
    expect(await readsOf('zos', [...Array(200).fill(double), link(['A.BOTH'])])).toEqual(['A.BOTH']);
  });
});
