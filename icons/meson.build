# The other icons here are compiled into the window.
install_data(application_id + '.svg', install_dir: datadir / 'icons/hicolor/scalable/apps')
install_data(application_id + '-symbolic.svg', install_dir: datadir / 'icons/hicolor/symbolic/apps')
