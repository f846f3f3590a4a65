import { parse } from '@retorquere/bibtex-parser';

/** Characters that are plain text in real bibliographies, but that TeX, and so the library, would act on. */
const SHIELDED = '%<>~$&#_^{}\\ ';
/** While the library works, each is replaced by a Unicode noncharacter, which no text uses. */
const FIRST_SHIELD = 0xfdd0;

const namedCharacters: Record<string, string> = {
  textless: '<',
  textgreater: '>',
  textbackslash: '\\',
  textasciitilde: '~',
  textasciicircum: '^',
  textbraceleft: '{',
  textbraceright: '}',
  textunderscore: '_',
  hyphen: '-',
  slash: '/',
  TeX: 'TeX',
  LaTeX: 'LaTeX',
  BibTeX: 'BibTeX',
};

const TOKEN = new RegExp(
  [
    String.raw`\\(?:url|path)\{(?<link>[^{}]*)\}`,
    String.raw`(?<url>https?://[^\s{}\\]+)`,
    String.raw`\\(?<named>${Object.keys(namedCharacters).join('|')})(?![a-zA-Z]) ?`,
    // The library would find these in its tables' prototype.
    String.raw`\\(?:${Object.getOwnPropertyNames(Object.prototype).join('|')})(?![a-zA-Z])`,
    String.raw`\\(?<symbol>[^a-zA-Z])`,
    // Dollars are maths if they hold TeX or hug their content; "$5 or $10" is money.
    String.raw`\$(?<math>(?=[^$]{0,500}[\\^_])[^$]{0,500}[^$\\]|[^\s$][^$]{0,500}(?<![\s\\])(?=\$(?!\d)))\$`,
    "``(?<quoted>[^`]{0,2000}?)''",
    String.raw`(?<tie>(?<=[\p{L}\p{N}.,}])~)`,
    '(?<dash>---?)',
    '[%<>~$&#_^]',
  ].join('|'),
  'gu',
);

const MARKUP = /<\/?(?:[abip]|br|li|ul|h\d|su[bp]|span|code|blockquote)\b[^<>]*>/g;
const FONT_SWITCH =
  /^\\(bf|sf|\w+(shape|series|family|size)|small|[lL]arge|protect|normalfont|noindent|xspace)$/;

function shield(text: string): string {
  return text.replace(/[%<>~$&#_^{}\\ ]/g, (character) =>
    String.fromCharCode(FIRST_SHIELD + SHIELDED.indexOf(character)),
  );
}

function unshield(text: string): string {
  return text.replace(/[\uFDD0-\uFDDC]/g, (character) =>
    SHIELDED.charAt(character.charCodeAt(0) - FIRST_SHIELD),
  );
}

function asOneTerm(math: string): string {
  return /^[\p{L}\p{N}]+$/u.test(math) ? math : `(${math})`;
}

/** Leaves the library what it can turn into Unicode. It knows no function names, and drops spaces. */
function resolveMath(math: string): string {
  const prepared = math
    .replace(/\\?([%<>&#])/g, (_, character: string) => shield(character))
    .replace(/\\[!,;:]/g, '')
    .replace(/\\sqrt\{(?!\w+\})([^{}]+)\}/g, '\\sqrt{($1)}')
    .replace(
      /\\frac\{([^{}]+)\}\{([^{}]+)\}/g,
      (_, above: string, below: string) => `${asOneTerm(above)}/${asOneTerm(below)}`,
    )
    .replace(/\\(log|ln|exp|sin|cos|tan|max|min|lim|det)(?![a-zA-Z])/g, (_, name: string) =>
      shield(` ${name} `),
    );
  return `$${prepared}$`;
}

/** Resolves all but commands, groups and maths. */
function resolvePlainText(tex: string): string {
  return tex.replace(TOKEN, (token: string, ...rest: unknown[]) => {
    const { link, url, named, symbol, math, quoted, tie, dash } = rest.at(-1) as Record<
      string,
      string | undefined
    >;
    if (link !== undefined) return shield(verbatimToText(link));
    if (named) return shield(namedCharacters[named] ?? '');
    if (symbol) {
      if ('%$&#_{}'.includes(symbol)) return shield(symbol);
      if ('-/@!'.includes(symbol)) return '';
      return ' ,;:\\'.includes(symbol) ? ' ' : token;
    }
    if (math) return resolveMath(math);
    if (quoted !== undefined) return `“${resolvePlainText(quoted)}”`;
    if (tie) return ' ';
    if (dash) return dash === '--' ? '–' : '—';
    return shield(url ?? token);
  });
}

function resolveCommands(tex: string, preamble: string): string | undefined {
  const { entries, errors } = parse(`${preamble}@misc{key, value = {${tex}}}`, {
    english: false,
    sentenceCase: false,
    caseProtection: false,
    // An unknown command gives way to its argument. One without an argument is kept, since it may be a path.
    unsupported: (_node, command) =>
      FONT_SWITCH.test(command) || (tex.includes(`${command}{`) && !tex.includes(`${command}{}`))
        ? ''
        : command,
  });
  if (errors.length > 0) return undefined;
  return (
    entries[0]?.fields.value
      // What is raised or lowered, and has no such form in Unicode, must not run into its base.
      ?.replace(/<su([bp])>(.*?)<\/su\1>/g, (_, kind: string, script: string) =>
        tex.includes('$') ? (kind === 'p' ? '^' : '_') + asOneTerm(script.replace(MARKUP, '')) : script,
      )
      .replace(MARKUP, '')
      // TeX puts accents on a dotless i or j; Unicode puts them on the ordinary letter.
      .replace(/ı(?=\p{M})/gu, 'i')
      .replace(/ȷ(?=\p{M})/gu, 'j')
  );
}

/** Makes the converter for one file, which knows the commands that the file's @preamble defines. */
export function texConverter(preambles: string[]): (tex: string) => string {
  const definitions = preambles.join(' ');
  const defined = new Set(
    Array.from(definitions.matchAll(/\\newcommand\s*\{(\\[a-z]+)\}/gi), (found) => found[1]),
  );
  return (tex) => {
    const plain = resolvePlainText(tex.replace(/[ \t\n\u00A0]+/g, ' '));
    const usesPreamble = plain.match(/\\[a-z]+/gi)?.some((command) => defined.has(command));
    // The library takes about a millisecond a value, and most values have no command.
    const resolved = /[\\$]/.test(plain)
      ? resolveCommands(plain, usesPreamble ? `@preamble{{${definitions}}}` : '')
      : undefined;
    return unshield(resolved ?? plain.replace(/[{}]/g, ''))
      .replace(/ +/g, ' ')
      .trim()
      .normalize('NFC');
  };
}

/** A DOI or a URL, without the TeX escapes that some programs put in all the same. */
export function verbatimToText(raw: string): string {
  return raw
    .trim()
    .replace(/^\\url\{(.*)\}$/s, '$1')
    .replace(/\$?\\(?:text)?backslash\$?(?=[{\\_])/g, '')
    .replace(/\\(text[a-z]+) ?/g, (command, name: string) => namedCharacters[name] ?? command)
    .replace(/\\+([_%&#$~])/g, '$1')
    .replace(/[{}]|\s*\n\s*/g, '');
}
