// Names are stored as they were written: "Family, Given", "Family, Suffix, Given" or "Given Family".

export interface NameParts {
  family: string;
  given?: string | undefined;
  suffix?: string | undefined;
}

export function splitName(name: string): NameParts {
  const [first = '', ...rest] = name.split(',').map((part) => part.trim());
  if (rest.length > 0)
    return {
      family: first,
      given: rest.at(-1) || undefined,
      suffix: rest.slice(0, -1).join(', ') || undefined,
    };
  const words = first.split(/\s+/);
  // A particle such as "van" starts the family name.
  const particle = words.findIndex((word, index) => index > 0 && /^\p{Ll}/u.test(word));
  const start = particle < 0 ? words.length - 1 : particle;
  return { family: words.slice(start).join(' '), given: words.slice(0, start).join(' ') || undefined };
}

export function familyNameFirst({ family, given, suffix }: NameParts): string {
  return [family, suffix, given].filter(Boolean).join(', ');
}

export function givenNameFirst(name: string): string {
  const { family, given, suffix } = splitName(name);
  return [given, family, suffix].filter(Boolean).join(' ');
}

/** Whether a name is an organisation's, which has no family name to move to the front. */
export function mustStayWhole(name: string, { literal_names }: { literal_names: string[] }): boolean {
  return /(^|\s)and(\s|$)|,.*,.*,|,\s*$/is.test(name) || literal_names.includes(name);
}
