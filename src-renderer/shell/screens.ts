import {
  Activity,
  BookOpenCheck,
  ChartColumn,
  CircleQuestionMark,
  CircuitBoard,
  Dices,
  FlaskConical,
  Grid3x3,
  House,
  LibraryBig,
  Microscope,
  Sigma,
} from '@lucide/svelte';
import type { Component } from 'svelte';
import Autopsy from '../autopsy/Autopsy.svelte';
import Campaign from '../campaign/Campaign.svelte';
import Circuits from '../circuits/Circuits.svelte';
import Compare from '../compare/Compare.svelte';
import NewExperiment from '../experiment/NewExperiment.svelte';
import Example from '../help/Example.svelte';
import Help from '../help/Help.svelte';
import Home from '../home/Home.svelte';
import Library from '../library/Library.svelte';
import Models from '../models/Models.svelte';
import Monitor from '../monitor/Monitor.svelte';
import Studies from '../studies/Studies.svelte';
import Sweep from '../sweep/Sweep.svelte';

export interface Screen {
  /** The first part of its address. */
  id: string;
  title: string;
  icon: Component;
  view: Component;
  /** The navigation reopens it where it was left. */
  keepsPlace?: boolean;
  /** It has no place in the navigation, which marks this screen instead. */
  partOf?: string;
}

/** In the order of the navigation. The application opens on the first. */
export const SCREENS: Screen[] = [
  { id: 'home', title: 'Home', icon: House, view: Home },
  { id: 'example', title: 'Worked example', icon: House, view: Example, partOf: 'home' },
  { id: 'new', title: 'New experiment', icon: FlaskConical, view: NewExperiment },
  { id: 'monitor', title: 'Monitor', icon: Activity, view: Monitor, keepsPlace: true },
  { id: 'campaign', title: 'Campaigns', icon: Dices, view: Campaign },
  { id: 'sweep', title: 'Sweep', icon: Grid3x3, view: Sweep, partOf: 'campaign' },
  { id: 'autopsy', title: 'Autopsy', icon: Microscope, view: Autopsy, partOf: 'campaign' },
  { id: 'library', title: 'Library', icon: LibraryBig, view: Library },
  { id: 'compare', title: 'Compare', icon: ChartColumn, view: Compare, keepsPlace: true },
  { id: 'studies', title: 'Studies', icon: BookOpenCheck, view: Studies, keepsPlace: true },
  { id: 'circuits', title: 'Circuits', icon: CircuitBoard, view: Circuits },
  { id: 'models', title: 'Models', icon: Sigma, view: Models, keepsPlace: true },
  { id: 'help', title: 'Help', icon: CircleQuestionMark, view: Help, keepsPlace: true },
];
