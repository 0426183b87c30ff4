fuzz_targets = files('fuzz/targets.c')

# Built only by fuzz/run.
if cc.get_id() == 'clang'
  executable('fuzzer', 'fuzz/entry.c', fuzz_targets,
    include_directories: support_includes, dependencies: core,
    link_args: '-fsanitize=fuzzer', build_by_default: false)
endif
