/** A refusal or a failure, read from whichever of the five envelopes it came in. */
export class KeysteadError extends Error {
  override readonly name = 'KeysteadError';
  readonly status: number;
  /** Such as `missing_scope`. The picture API has numbers, and the research API the status's name. */
  readonly code: string;
  /** The field that the server refused, where the envelope names one. */
  readonly field: string | undefined;
  readonly retryAfterSeconds: number | undefined;
  readonly body: unknown;

  constructor({ status, headers }: Pick<Response, 'status' | 'headers'>, body: unknown) {
    const { error, code, message } = (body ?? {}) as {
      error?: string | { code: string; message: string; details?: { field?: string } };
      code?: string | number;
      message?: string;
    };
    const nested = typeof error === 'object' ? error : undefined;
    super(nested?.message ?? message ?? String(error ?? `The server answered ${status}`));
    this.status = status;
    this.code = String(nested?.code ?? code ?? error ?? status);
    this.field = nested?.details?.field;
    this.retryAfterSeconds = Number(headers.get('retry-after')) || undefined;
    this.body = body;
  }
}

export async function errorOf(response: Response): Promise<KeysteadError> {
  return new KeysteadError(response, await response.json().catch(() => undefined));
}
