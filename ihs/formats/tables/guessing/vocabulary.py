"""The words that titles are made of. They are a first hint: the values have the last word."""

#: Whole titles, without their blanks. Where two columns mean the same, the earlier entry wins.
#: Besides roles there are "priority" (a weight or a rank), "route", "remark" (which cannot bear on
#: a plan) and "other" (which could, but is not planned with).
WHOLE_TITLES = {
    "step": [
        "routeno",
        "(operation|oper|op)s?",
        "工序",
        "step|(operation|op|routing|process|task)?(seq(uence)?|step)|stage|position|pos"
        "|(operation|op|task|step)order",
        "process|task|activity|arbeitsgang|vorgang|ag|schritt|operacion|etape|fase|операция|공정"
        "|操作|步骤|工步|加工工序|工序顺序|顺序|순서",
    ],
    "job": [
        "jobs?",
        "工件",
        "(work|production|shop|job|manufacturing|prod)?orders?|wo|mo|订单|作业|工单"
        "|(fertigungs)?auftrags?|orden|commande|ordine|заказ|작업|주문",
        "lot|batch|任务",
    ],
    "part": [
        "part|workpiece|product|item|article|sku|route|routing|artikel|teile?|produkt|pieza"
        "|деталь|изделие|제품|품목|零件|产品|物料"
    ],
    "machine": [
        "(eligible|available|alternative|candidate|possible|optional|required|assigned|primary)?"
        "machines?(set|list)?",
        "(可选|可用|候选|加工|可选加工)?(机器|设备|机床)(集|集合|列表)?",
        "resources?|work(cent(er|re)|station)s?|wc|station|equ(ipment)?|mach|mc|maschinen?"
        "|arbeitsplatz|maquina|macchina|станок|оборудование|설비|기계|工作中心",
        "options|alternatives|machines?(and)?times?",
        "(可选)?(机器|设备)[及和与]?(加工)?时间",
    ],
    "group": ["(machine|resource|workcent(er|re))(group|class|pool)|group|maschinengruppe|设备组"],
    "time": [
        "(process(ing)?|proc|execution|operation|op|machining|run|cycle|work|task|std|standard"
        "|piece|unit)(times?|duration|hours|hrs|minutes|mins?)",
        "加工(时间|时长|工时)(集|集合)?|处理时间|工序时间|(单件|标准)?工时",
        "durations?|dur|times?|processing|pt|run|时间|时长|耗时",
        "dauer|(bearbeitungs|stuck|lauf)?zeit|minutes|hours|tiempo|temps|duree|duracion|время"
        "|длительность|(가공|작업)?시간",
    ],
    "setup": [
        "(setup|changeover)(times?|duration|hours|hrs|minutes)?|rustzeit|rusten"
        "|准备(时间|工时)|(换模|换型|调整|设置)时间|наладка|준비시간"
    ],
    "wait": [
        "(wait(ing)?|move|transfer|transport|lag|drying|curing|cooling)(times?|hours|after)"
        "|wait|lag|(liege|transport|warte)zeit|(等待|运输|搬运|转移)时间"
    ],
    "family": ["(part|product|setup|changeover)?family|familie|产品族"],
    "quantity": [
        "(order|ordered|job|planned|required|demand)?(quantity|qty)|demand|pcs|pieces|menge"
        "|stuckzahl|anzahl|cantidad|quantite|количество|수량|(订单|生产)?数量",
        "(lot|batch)size|losgrosse|批量",
    ],
    "release": [
        "(release|arrival|ready|earlieststart)(time|date)?|freigabe",
        "(到达|释放|投放|就绪|最早开始)(时间|日期)?",
    ],
    "due": [
        "due(time|date|by|on)?|deadline|(delivery|promised?|need|required|ship)(date|by)"
        "|(liefer|end)?termin|fallig|срок|납기일?|交货(期|时间|日期)|交期|截止(时间|日期)"
    ],
    "weight": ["(job|order|priority|tardiness)?weights?|importance|权重"],
    "rank": ["rank(ing)?|rang"],
    "priority": ["(job|order)?(priority|prio|urgency)(level)?|prioritat|prioridad|优先级"],
    "count": [
        "count|(numberof|nbof|noof|n|num|parallel)machines|machines?(count|qty|quantity)"
        "|capacity|(机器|设备)数量?|台数"
    ],
    "unit": ["(time)?units?|uom|(zeit)?einheit|(时间)?单位"],
    "name": ["name|(operation|op|task|step|process)?(description|desc|text)|bezeichnung|描述|名称"],
    "route": ["phases|steps|工艺路线"],
    "from": [
        "from|(shift|planned)?(start|begin)(s|time|date)?|von|beginn|开始(时间|日期)?",
        "from(family|part|product|job|colou?r)|(family|part|product)from|previous|before",
    ],
    "to": [
        "to|until|(shift|planned)?(end|finish|stop)(s|time|date)?|bis|ende|结束(时间|日期)?",
        "to(family|part|product|job|colou?r)|(family|part|product)to|next|after",
    ],
    "date": ["date|holidays?(date)?|datum|feiertag|日期"],
    "days": ["(week|work|working)?days?(ofweek)?|(wochen)?tage?|星期"],
    "remark": [
        "notes?|remarks?|comments?|customers?|client|kunde|material|drawing|reason|colou?r"
        "|(part|product|item)description|备注|说明|客户"
    ],
    "other": [
        "(numberof|nbof|noof|n|num)(jobs|operations|ops)|.*count|.*数量?|status|cost|price"
        "|total|sum|min|max|mean|average|row|成本|合计"
    ],
}  # fmt: skip
#: What may follow any of them.
SUFFIX = (
    "ids?|no|nr|num|number|nummer|names?|code|index|idx|type|label"
    "|编号|序号|名称|代码|号|名|类型|번호"
)

#: Words within a title. The first entry that has one counts, if the values agree.
PARTS_OF_TITLES = {
    "other": r"cost|price|value|power|energy|efficien|utili[sz]|mtbf|mttr|actual|queue|idle|lead"
             r"|slack|scrap|yield|\bkg\b|per (shift|day|week)|status|\b(cv|sd|dev|var)\b|availabil",
    "family": "famil",
    "setup": r"set ?up|change ?over|\brust|make ?ready|\bprep",
    "wait": r"\b(wait|move|transfer|transport|travel|dry|cool|cur[ei]|lag)"
            r".*\b(time|h|hrs?|hours|min)",
    "due": r"\bdue|deadline|deliver|promis|\bship|liefer|termin|entrega|livraison"
           r"|(need|required) by",
    "release": r"release|arriv|earliest|available|\bready",
    "from": r"\b(from|start|begin)",
    "to": r"\b(to|end|finish|until|completion)\b",
    "priority": r"\bprio|urgen",
    "weight": "weight|penalty",
    "time": r"\b(times?|duration|hours|hrs|minutes|mins?|seconds|secs?|run|cycle|takt|smv)\b"
            r"|zeit|dauer|时间|工时|время|시간",
    "quantity": r"qty|quantit|menge|\b(pcs|pieces|amount|volume)\b|数量",
    "group": r"\b(machine|resource) (type|group|class)|\b(type|group|department)\b",
    "machine": r"machine|work ?cent|resource|station|equip|\b(line|cell|asset)\b"
               r"|maschine|设备|机器",
    "step": r"\b(seq|sequence|step|op|oper|operation|task|process)\b",
    "job": r"\b(job|order|wo)\b|auftrag",
    "part": r"\b(part|product|item|sku|article|routing|model)\b",
    "date": r"\bdate\b",
}  # fmt: skip

PER_PIECE = r"\b(cycle|takt|each|unit time|piece time|stuckzeit)\b|单件"
WHOLE_JOB = r"\b(total|gesamt)|\b(per|for the|for) (order|job|lot|batch)\b|whole"

#: What the name of a sheet or file says that it is.
SHEET_NAMES = {
    "changeovers": r"change.?over|set.?up|rust|换模|换型|切换",
    "holidays": r"holiday|closure|feiertag|non.?working|days?.?off|假",
    "overtime": r"over.?time|uberstunde|加班",
    "downtime": r"down.?time|maintenance|break.?down|unavailab|outage|wartung|停机|维护",
    "shifts": r"shift|working.?(hours|time)|calendar|schicht|班次|日历",
    "operations": r"operation|rout|arbeitsplan|process|time|duration|工序|工艺|时间|工时|时长",
    "orders": r"order|demand|\bjobs?\b|auftrag|due|priorit|订单",
    "machines": r"machine|work.?cent|resource|equipment|station|maschine|机器|设备|机床",
}
