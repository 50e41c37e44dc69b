models_resource = gnome.compile_resources(
  'models-resource', 'models.gresource.xml',
  source_dir: 'models',
  c_name: 'sk_models',
)

gallery_resource = gnome.compile_resources(
  'gallery-resource', 'gallery.gresource.xml',
  source_dir: 'gallery',
  c_name: 'sk_gallery',
)

census_resource = gnome.compile_resources(
  'census-resource', 'census.gresource.xml',
  source_dir: 'census',
  c_name: 'sk_census',
)

ui_resource = gnome.compile_resources(
  'ui-resource', 'ui.gresource.xml',
  source_dir: ['.', '../icons'],
  c_name: 'sk_ui',
)

schemas = gnome.compile_schemas(build_by_default: true, depend_files: 'app.skerry.Skerry.gschema.xml')
install_data('app.skerry.Skerry.gschema.xml', install_dir: get_option('datadir') / 'glib-2.0/schemas')
gnome.post_install(glib_compile_schemas: true)
