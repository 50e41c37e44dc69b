source_root = include_directories('.')

subdir('engine')
subdir('plot')
subdir('cli')
if has_gui
  subdir('ui')
endif
