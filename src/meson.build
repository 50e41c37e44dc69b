source_root = include_directories('.')

subdir('engine')
subdir('plot')
subdir('cli')
subdir('ui')
