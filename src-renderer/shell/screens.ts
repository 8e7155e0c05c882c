import { Activity, ChartColumn, FlaskConical, LibraryBig } from '@lucide/svelte';
import type { Component } from 'svelte';
import Compare from '../compare/Compare.svelte';
import NewExperiment from '../experiment/NewExperiment.svelte';
import Library from '../library/Library.svelte';
import Monitor from '../monitor/Monitor.svelte';

export interface Screen {
  /** The first part of its address. */
  id: string;
  title: string;
  icon: Component;
  view: Component;
  /** The navigation reopens it where it was left. */
  keepsPlace?: boolean;
}

/** In the order of the navigation. The application opens on the first. */
export const SCREENS: Screen[] = [
  { id: 'new', title: 'New experiment', icon: FlaskConical, view: NewExperiment },
  { id: 'monitor', title: 'Monitor', icon: Activity, view: Monitor, keepsPlace: true },
  { id: 'library', title: 'Library', icon: LibraryBig, view: Library },
  { id: 'compare', title: 'Compare', icon: ChartColumn, view: Compare, keepsPlace: true },
];
