// TextMate grammars. They colour what can be told without the declarations; the server's semantic tokens do the rest.
const letter = String.raw`[\p{L}\p{M}\p{N}_'⊥⊤•#$]`;
const word = (choices) => `(?<!${letter})(?:${choices.replaceAll(' ', '|')})(?!${letter})`;
const quoted = String.raw`"(?:[^"\\]|\\.)*"`;
const name = `(?:${quoted}|${letter}+)`;
const number = word('[0-9]+');
const starters = word('model require symbol var location rule set check letter constant term');

const match = (scope, pattern) => ({ name: scope, match: pattern });
const groups = (pattern, ...scopes) => ({
  match: pattern,
  captures: Object.fromEntries(scopes.map((scope, i) => [i + 1, { name: scope }])),
});

/** Line breaks mean nothing, so a declaration runs to the keyword of the next. */
const declaration = (keywords, scope, patterns) => ({
  begin: word(keywords),
  beginCaptures: { 0: { name: scope } },
  end: `(?=${starters})`,
  patterns: [{ include: '#comments' }, ...patterns, { include: '#common' }],
});

const label = groups(String.raw`\G\s*(?!${starters})(${name})\s*(:)`, 'entity.name.section.aotps', 'punctuation.separator.aotps');
const applied = match('entity.name.function.aotps', String.raw`${name}(?=\()`);

const aotps = {
  scopeName: 'source.aotps',
  patterns: [
    { include: '#comments' },
    declaration('model', 'keyword.other.aotps', [
      match('support.type.aotps', word('pushdown multipushdown higherorder annotated krivine')),
      match('keyword.other.aotps', word('stacks phases order reset')),
      match('constant.numeric.aotps', number),
    ]),
    declaration('require', 'keyword.other.aotps', [
      match('support.type.aotps', word('linear flat shallow unary nondeterministic safe')),
    ]),
    declaration('symbol var location letter constant', 'storage.type.aotps', []),
    declaration('set', 'storage.type.aotps', [groups(String.raw`\G\s*(${name})(?=\s*=)`, 'entity.name.type.aotps'), applied]),
    declaration('term', 'storage.type.aotps', [
      groups(String.raw`\G\s*(${name})(?=\s*=)`, 'entity.name.function.aotps'),
      match('keyword.control.aotps', String.raw`\\|λ|${word('Y')}`),
    ]),
    declaration('rule', 'keyword.control.aotps', [
      label,
      // An operation is a keyword only with its operand: "push" may as well name a location or a symbol.
      groups(
        String.raw`(?:(?<=,)|^)\s*(${word('push pop copy swap collapse')})\s+(?:(${number})|(?!${starters}|on\s+\d)(?=${name}))`,
        'keyword.other.aotps', 'constant.numeric.aotps',
      ),
      groups(String.raw`(${word('on')})\s+(${number})`, 'keyword.other.aotps', 'constant.numeric.aotps'),
      applied,
    ]),
    declaration('check', 'keyword.control.aotps', [label, match('keyword.control.aotps', word('never reaches or')), applied]),
    { include: '#common' },
  ],
  repository: {
    comments: {
      patterns: [
        match('comment.line.double-slash.aotps', '//.*'),
        { name: 'comment.block.aotps', begin: String.raw`/\*`, end: String.raw`\*/` },
      ],
    },
    common: {
      patterns: [
        { name: 'string.quoted.double.aotps', begin: '"', end: '"|$', patterns: [match('constant.character.escape.aotps', String.raw`\\["\\]`)] },
        groups(String.raw`([/:])\s*(${number})`, 'punctuation.separator.aotps', 'constant.numeric.aotps'),
        match('variable.language.aotps', String.raw`${word('_')}|\.\.\.`),
        match('keyword.operator.aotps', '->|→|[|&=]'),
      ],
    },
  },
};

const hors = {
  scopeName: 'source.hors',
  patterns: [
    { include: '#comment' },
    match('keyword.control.hors', String.raw`%(?:BEGIN|END)(?:ATA|G|A|R)\b`),
    match('keyword.other.hors', String.raw`\b_(?:fun|case|dcons)\b`),
    match('entity.name.function.hors', String.raw`\b[A-Z]\w*`),
    match('constant.language.hors', String.raw`\b(?:true|false|top)\b`),
    match('constant.numeric.hors', String.raw`\b\d+\b`),
    match('keyword.operator.hors', String.raw`->|=|/\\|\\/`),
  ],
  repository: {
    comment: { name: 'comment.block.hors', begin: String.raw`/\*`, end: String.raw`\*/`, patterns: [{ include: '#comment' }] },
  },
};

export const grammars = { aotps, hors };
