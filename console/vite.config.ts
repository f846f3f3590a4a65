import { defineConfig } from 'vite';

export default defineConfig({
  // The server adds a <base> element, so the console also works under a path prefix.
  base: './',
  build: {
    outDir: '../dist/console',
    emptyOutDir: true,
    reportCompressedSize: false,
    // The libraries' "use client" directives mean nothing without server rendering.
    rolldownOptions: {
      onLog: (level, log, report) => log.code !== 'MODULE_LEVEL_DIRECTIVE' && report(level, log),
    },
  },
});
