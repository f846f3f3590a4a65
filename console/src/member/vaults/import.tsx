import { type ReactNode, useState } from 'react';
import { api, apiWithProgress, type Reply } from '../../api.ts';
import { announce } from '../../kit/action.tsx';
import { FileDrop } from '../../kit/file-drop.tsx';
import { Form } from '../../kit/form.tsx';
import { DataTable } from '../../kit/lists.tsx';
import { Section } from '../../kit/page.tsx';
import { countOf } from '../../kit/values.tsx';

interface Remark {
  entry: string | null;
  line: number | null;
  text: string;
}

interface Report {
  id: string;
  file: string;
  summary: string;
  remarks: Remark[];
}

function toReport(file: File, { data, meta }: Reply<'importBibtex'>): Report {
  const { created, skipped, errors, warnings } = data;
  return {
    id: meta.request_id,
    file: file.name,
    summary: `${countOf(created.length, 'item')} added, ${skipped.length.toLocaleString()} skipped, ${errors.length.toLocaleString()} not readable.`,
    remarks: [
      ...errors.map(({ key, title, line, error }) => ({
        entry: key ?? title,
        line,
        text: `Not imported: ${error}`,
      })),
      ...warnings.map(({ key, line, message }) => ({ entry: key, line, text: message })),
      ...skipped.map((entry) => ({ entry, line: null, text: 'Skipped: the vault has it already' })),
    ],
  };
}

/** By the first characters, since exports are often saved as .txt. NULs are dropped for UTF-16. */
async function operationFor(file: File): Promise<'importBibtex' | 'importRis' | 'importCslJson'> {
  const start = (await file.slice(0, 4096).text()).replace(/[\0\uFFFD]/g, '');
  if (/\.ris$/i.test(file.name) || /^TY {1,2}-/m.test(start)) return 'importRis';
  return /\.json$/i.test(file.name) || /^\s*[[{]/.test(start) ? 'importCslJson' : 'importBibtex';
}

export function Import({ vaultId }: { vaultId: string }): ReactNode {
  const [reports, setReports] = useState<Report[]>([]);
  async function send(file: File, onProgress: (share: number) => void): Promise<void> {
    const reply = await apiWithProgress(onProgress)[await operationFor(file)]({ vaultId, body: file });
    setReports((earlier) => [toReport(file, reply), ...earlier]);
  }
  async function lookUp({ source }: { source: string }): Promise<void> {
    const isPage = /^https?:\/\/(?!(dx\.)?doi\.org\/)/i.test(source.trim());
    const { data } = await (isPage
      ? api.importUrl({ vaultId, body: { url: source } })
      : api.importDoi({ vaultId, body: { doi: source } }));
    announce(`Added "${data.title}".`);
  }
  return (
    <>
      <FileDrop
        hint="Drop BibTeX, RIS or CSL-JSON files here, of up to 32 MiB each. What the vault has already is skipped."
        send={send}
      />
      {reports.map(({ id, file, summary, remarks }) => (
        <Section key={id} title={file} description={summary}>
          {remarks.length > 0 && (
            <DataTable<Remark>
              label={`Report on ${file}`}
              id={['report', id]}
              load={async () => ({ rows: remarks })}
              empty=""
              columns={[
                ['Entry', (remark) => remark.entry],
                ['Line', (remark) => remark.line],
                ['What happened', (remark) => remark.text],
              ]}
            />
          )}
        </Section>
      ))}
      <Section title="One item">
        <Form<{ source: string }>
          fields={[{ name: 'source', alias: 'doi', label: 'DOI or web address', isRequired: true }]}
          action="Look up and add"
          submit={lookUp}
        />
      </Section>
    </>
  );
}
