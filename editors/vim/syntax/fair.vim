" Highlighting for fairc's specs. No word is reserved, so each is matched by its place.
if exists('b:current_syntax')
  finish
endif

syntax match fairComment /#.*/ contains=@Spell
syntax region fairString start=/"/ skip=/\\./ end=/"/ oneline contains=fairEscape
syntax match fairEscape /\\["\\]/ contained

" Values
syntax match fairOperator /[-+*/=^]\|<=\|\.\.\./ contained
syntax match fairWord /\<\K\k*\%([-.]\k\+\)*/ contained
syntax match fairConstant /\v<%(unlimited|true|false|oneway|duplex|shared|links|demands|matrix|connections|length|linear|each)>[-.]@!/ contained
syntax match fairNumber /\v%(<\d[0-9_]*%(\.\.@![0-9_]*)?|\.\d[0-9_]*)%([eE][-+]?\d+)?/ contained nextgroup=fairUnit skipwhite
syntax match fairUnit /\v\c\%|%([kmgt]?%(bps|b%(its?)?\/s)|[umµ]?s|km)>/ contained
syntax cluster fairValue contains=fairComment,fairString,fairOperator,fairWord,fairConstant,fairNumber,fairGroup
syntax region fairGroup matchgroup=Delimiter start=/[[(]/ end=/[])]/ contained contains=@fairValue

" Attributes
syntax match fairAttribute /\v<%(at|capacity|installed|cost|modules|setup|usage_cost|metric|delay)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(class|connections|volume|minimum|maximum|reservation|aspiration|reserve)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(delay_weight|delay_reservation|delay_aspiration|utility|weight)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(max_hops|max_delay|via|same_cost|ignore|scale|direction|as|sheet|decimal|encoding|from|to|columns)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(max_sent|max_received|transit|max_utilization|max_utilisation|length|group)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(failure_utilization|failure_utilisation|failure_minimum|risks|probability)\ze\s*\=/ contained
syntax match fairAttribute /\v<%(traffic|volumes|links|nodes|budget|price_factor)\ze\s*\=/ contained
syntax match fairUnitOption /\v<unit\s*\=/ contained nextgroup=fairUnit skipwhite
syntax region fairBlock matchgroup=Delimiter start=/{/ end=/}/ contains=@fairValue,fairAttribute,fairUnitOption fold

" Statements
syntax match fairArrow /<->\|->\|--\|\*/
syntax match fairStatement /\v^\s*%(import|node|link|class|group|demand|traffic|failure|period)>/
syntax match fairStatement /\v^\s*failures%(\s+each%(\s+%(link|span|node|risk)%(\s+pair)?)?)?>/
syntax match fairStatement /\v^\s*recovery%(\s+%(reroute|dedicated))?>/
syntax match fairStatement /\v^\s*unit>/ nextgroup=fairUnit skipwhite
syntax match fairMode /\v<%(split|single|shortest|ecmp|paths)>/ contained
syntax region fairSetting matchgroup=fairStatement start=/\v^\s*%(param|budget)>/ end=/$/ contains=@fairValue
syntax region fairRouting matchgroup=fairStatement start=/\v^\s*routing>/ end=/$/ contains=@fairValue,fairMode
syntax match fairQuantity /\v<%(load|size|throughput|cost)\ze\s*\(/ contained
syntax region fairLimit matchgroup=fairStatement start=/\v^\s*limit>/ end=/$/ contains=@fairValue,fairQuantity
syntax match fairJoin /\v<%(maximize|minimize|then|of|per|over|at|on|in|when)>[-.]@!/ contained
syntax match fairFunction /\v<%(sum|min|worst|owa|wowa|leximin|average|intact|cost|utili[sz]ation)>[-.]@!/ contained
syntax match fairFunction /\v<%(rate|throughput|share|log|alpha|achievement|utility|weight)>[-.]@!/ contained
syntax region fairObjective matchgroup=fairStatement start=/\v^\s*%(maximize|minimize|then)>/ end=/$/
      \ contains=@fairValue,fairJoin,fairFunction

syntax sync minlines=200

highlight default link fairComment Comment
highlight default link fairString String
highlight default link fairEscape SpecialChar
highlight default link fairOperator Operator
highlight default link fairArrow Operator
highlight default link fairConstant Constant
highlight default link fairMode Constant
highlight default link fairNumber Number
highlight default link fairUnit Type
highlight default link fairAttribute Identifier
highlight default link fairUnitOption Identifier
highlight default link fairStatement Statement
highlight default link fairJoin Statement
highlight default link fairFunction Function
highlight default link fairQuantity Function

let b:current_syntax = 'fair'
