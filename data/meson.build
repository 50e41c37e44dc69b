models_resource = gnome.compile_resources(
  'models-resource', 'models.gresource.xml',
  source_dir: 'models',
  c_name: 'sk_models',
)
