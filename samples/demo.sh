# The paths that were served, with their hits and bytes.
padx query -d weblog '
  for $hit in $records[status = 200]
  group by $path := $hit/request/path
  return $path || " " || count($hit) || " " || sum($hit/size)' samples/access.log

# One line is damaged. Its pd says where and why.
padx query -d weblog 'padx:errors($records)' samples/access.log
