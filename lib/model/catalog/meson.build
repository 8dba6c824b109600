catalog_files = files(
  'ireland_2005.mod',
  'smets_wouters_2007.mod',
)
