(: The operators of Quilt, XQuery's ancestor, that XQuery itself dropped.

   import module namespace quilt = "urn:padx:quilt" at "samples/quilt.xqm"; :)
module namespace quilt = "urn:padx:quilt";

(: FILTER: a copy of the forest with only the kept nodes, in the same order and the same nesting. :)
declare function quilt:filter($forest as node()*, $kept as node()*) as node()* {
  quilt:prune($forest, map:merge($kept ! map:entry(generate-id(), true())))
};

declare %private function quilt:prune($forest as node()*, $kept as map(*)) as node()* {
  for $node in $forest
  let $below := quilt:prune($node/node(), $kept)
  return
    if (not($kept(generate-id($node)))) then $below
    else typeswitch ($node)
      case element() return element { node-name($node) } { quilt:prune($node/@*, $kept), $below }
      case document-node() return document { $below }
      default return $node
};

(: BEFORE and AFTER: the nodes that come before, or after, at least one of the others. :)
declare function quilt:before($nodes as node()*, $others as node()*) as node()* {
  let $last := ($others/.)[last()]
  return $nodes[. << $last]
};

declare function quilt:after($nodes as node()*, $others as node()*) as node()* {
  let $first := ($others/.)[1]
  return $nodes[. >> $first]
};
