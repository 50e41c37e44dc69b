i18n.gettext('skerry', preset: 'glib', args: ['--add-comments=Translators'])
