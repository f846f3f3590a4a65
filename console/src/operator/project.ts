import { createContext, useContext } from 'react';
import type { Project } from '../api.ts';

export const ProjectContext = createContext<Project | null>(null);

/** The project that the operator has open, and where its pages start. */
export function useProject(): { project: Project; projectId: string; base: string } {
  const project = useContext(ProjectContext) as Project;
  return { project, projectId: project.id, base: `/admin/projects/${project.id}` };
}
