subdir('examples')
install_man('dsgekit.1')
