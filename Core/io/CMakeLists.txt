target_sources(hcmap_objects PRIVATE
  bundle.c
  document.c
  encoding.c
  interfaces.c
  number.c
  objects.c
  parser.c
  patch.c
  read.c
  splinepy.c
  stream.c
  text.c
  values.c)
