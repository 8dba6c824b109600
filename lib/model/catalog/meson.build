catalog_files = files(
  'cee_2001.mod',
  'ireland_2004.mod',
  'ireland_2004_simple.mod',
  'ireland_2005.mod',
  'nk_calvo_money.mod',
  'nk_calvo_taylor.mod',
  'nk_linear.mod',
  'nk_rotemberg_money.mod',
  'nk_rotemberg_taylor.mod',
  'smets_wouters_2007.mod',
)
