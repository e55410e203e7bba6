// The engine's types, for the rest of `src`.

export type { AssetFile, FileLink, FileUse } from './base/asset-files.ts';
export type { ZipRecord } from './base/zip.ts';
export type { FilteredTable, TableOptions } from './formats/angles/angle-table.ts';
export type { Rectangle } from './image/film.ts';
export type { FilterOptions, FilterResult } from './image/filters/filter.ts';
export type { Image } from './image/image.ts';
export type { MeasureJob, Measurements } from './jobs/measure.ts';
export type { RenderedFile, RenderedFiles, RenderJob } from './jobs/output/render-job.ts';
export type { JobSource, Preview, PreviewJob } from './jobs/preview-job.ts';
export type { AssetKind, PreviewPlan } from './jobs/previewers/previewer.ts';
export type { Renderer } from './jobs/process/isolated-renderer.ts';
export type { JobOf, ResultOf, TaskName } from './jobs/tasks.ts';
export type { LookFileKind } from './look/file-kinds.ts';
export type { Vec3 } from './math/vector.ts';
export type { RenderSettings } from './render/render-settings.ts';
export type { PreviewSettings } from './scene/preview-settings.ts';
