#include "common/formats/tables/vocabulary.h"

namespace flowgrid {
namespace {

constexpr WordList kWordLists[] = {
    {Meaning::kChangeover,
     "setup* set_up changeover* change_over sdst *rüstzeit* *ruestzeit* rüst* umrüst* réglage* "
     "changement* cambio* preparación troca* attrezzagg* omstel* przezbroj* ställtid* "
     "переналад* 换型 换线 切换 准备时间 段取 셋업"},
    {Meaning::kTotal,
     "total* totaal totaux totais sum sums subtotal* sous_total grand_total overall summe* "
     "gesamt* zwischensumme insgesamt somme suma soma somma som summa razem łącznie celkem "
     "toplam jumlah_total average avg mean mittelwert durchschnitt moyenne promedio media "
     "média gemiddelde średnia итого всего сумма среднее 合计 总计 合計 总和 平均 합계"},
    {Meaning::kDue,
     "due duedate* dues deadline* dd dj di due_by need_by needed_by required_by finish_by "
     "ship_by latest_finish latest_end need_date required_date target_date promise* fällig* "
     "faellig* termin termine liefertermin* lieferdatum endtermin solltermin "
     "fertigstellungstermin *frist échéance* délai* date_limite date_butoir "
     "date_de_fin_souhaitée vencimiento* plazo* fecha_límite fecha_compromiso prazo* "
     "vencimento* data_limite scadenz* vervaldatum leverdatum einddatum termín* "
     "termin_realizacji termin_wykonania határidő leveransdatum förfall* frist määräaika "
     "eräpäivä tenggat* batas_waktu jatuh_tempo срок* дедлайн термін* προθεσμία 交期 交货期 "
     "交貨期 交货时间 交货日期 截止 期限 納期 납기 마감"},
    {Meaning::kDelivery,
     "deliver* lieferung lieferzeit livraison entrega consegna levering dostawy teslim*"},
    {Meaning::kRelease,
     "release* ready readytime arrival* rj ri available availability earliest earliest_start "
     "available_from "
     "not_before freigabe* bereitstellung* ankunft* verfügbar* frühester_start "
     "frühester_beginn frühestens disponib* arrivée libération au_plus_tôt liberación llegada "
     "lanzamiento liberação chegada lançamento rilascio arrivo vrijgave* aankomst* "
     "beschikbaar* gotowości dostępnoś* rilis kedatangan поступлен* готовност* 释放 到达 投放 "
     "就绪 到着 リリース 도착"},
    {Meaning::kWeight,
     "weight weights wj wi wt priority_weight tardiness_weight gewicht gewichtung poids "
     "pondération peso pesos ponderación waga váha vikt weging ağırlık bobot вес 权重 權重 "
     "重み 가중치"},
    {Meaning::kQuantity,
     "batches pallets boxes cartons "
     "qty quantit* amount* count pieces pcs units demand* batch_size lot_size *menge anzahl "
     "stück* stueck* losgröße qté cantidad* unidades piezas quantidade* qtd* qtde qta pezzi "
     "aantal ilość množství antal miktar adet jumlah количество кол_во 数量 數量 批量 수량"},
    {Meaning::kRoute,
     "route* routing machine_sequence machine_order machines_sequence maschinenfolge gamme "
     "ruta roteiro маршрут 工艺路线"},
    {Meaning::kFigure,
     "operators workers staff headcount crew shifts hourly thickness diameter temp "
     "prio* importance urgen* rank* penalt* cost* price* profit* revenue* value* margin* size* "
     "volume* length width height mass temperature speed* rate capacit* efficiency start* "
     "begin* end ends finish finish_time completion* completed tardiness tardy lateness late "
     "earliness slack flow_time flowtime makespan cmax idle* wait* lead_time lag seq sequence* "
     "position* pos week* month year day shift min max minimum maximum median std stdev lb ub "
     "bound optimum optimal best seed instance factory dringlich* wichtig* *kosten *preis wert "
     "reihenfolge rang woche kw ende kapazität coût* prix valeur début fin semaine retard* "
     "costo* coste* precio* valor* inicio secuencia semana retraso custo* preço* fim atraso "
     "prezzo inizio fine prijs kost* cena öncelik приоритет* цена стоимость начало конец 优先 "
     "優先 价格 成本 开始 结束 完成 顺序 우선"},
    {Meaning::kFamily,
     "family families fam product products produkt* sku group groups type category class "
     "recipe colour color flavour flavor material grade variant *familie *gruppe typ sorte "
     "farbe rezept* artikel* kategorie famille produit groupe couleur recette catégorie "
     "familia producto grupo tipo categoría produto cor famiglia prodotto gruppo colore groep "
     "kleur rodzina grupa ürün aile produk семейство продукт группа тип изделие 产品 產品 製品 "
     "品种 品種 类型 系列 제품"},
    {Meaning::kRemark,
     "customer* client* note notes comment* remark* description* desc status owner supplier "
     "unit kunde* bemerkung* notiz* kommentar* beschreibung hinweis* commentaire* remarque* "
     "nota notas comentario* observa* descripción descrição descrizione klant* opmerking* "
     "klient* uwagi müşteri pelanggan keterangan клиент заказчик примечани* комментари* 客户 "
     "客戶 顧客 备注 備註 備考 고객 비고"},
    {Meaning::kMachines,
     "machines parallel maschinen máquinas macchine maszyny станки 机器数 设备数 台数"},
    {Meaning::kStage,
     "machine mach mc stage stages station* workstation* operation* step steps process "
     "processes processor* resource* work_center work_centre phase maschine stufe* arbeitsgang "
     "arbeitsplatz schritt anlage étape* poste* máquina maq etapa* estación estação estágio* "
     "operación* operação proceso processo fase macchina stadio stazione operazione bewerking "
     "maszyna etap operacja stroj maskin kone gép makine makina aşama mesin stasiun máy станок "
     "машина этап операция стадия верстат μηχανή 机器 機器 机床 设备 機械 工序 工程 阶段 기계 "
     "공정"},
    {Meaning::kProcess,
     "mix* blend* cut cutt* saw sawing drill* mill mills milling turn turning lathe react* tank "
     "grind* "
     "weld* bend* press pressing stamp* punch* cast casting mould* mold* forg* machining cnc "
     "laser deburr* polish* sand sanding paint* coat* plating dry dryer drying drier cure "
     "curing oven furnace kiln bake baking cook* heat* cool* chill* freez* ferment* pasteuri* "
     "sterili* wash* clean* rins* dye* sew sewing iron ironing print* bind* fold* laminat* "
     "extru* assembl* solder* test testing inspect* qc qa quality finishing fill* bottl* capp* "
     "seal* label labeller labeler labelling labeling wrap* pack* pallet* pick* load* unload* "
     "shipping prep preparation weighing säge* bohr* fräs* dreh* schleif* schweiß* schneid* "
     "zuschnitt stanz* bieg* lackier* montage montier* prüf* verpack* misch* abfüll* trockn* "
     "wasch* ofen découp* coupe perçage fraisage tournage soud* peinture emballage "
     "conditionnement mélang* cuisson séchage lavage contrôle usinage corte cortar taladr* "
     "fresa* torn* sold* pintura ensambl* montaje embala* empaque envas* mezcla* horno secado "
     "lavado costura montagem mistura* furação usinagem taglio foratura saldatura verniciatura "
     "assemblaggio imballaggio zagen boren lassen cięcie wiercenie spawanie malowanie montaż "
     "pakowanie резка сверл* фрез* сварка покраска сборка упаковка 切割 钻孔 焊接 装配 包装 "
     "喷涂 切断 組立 塗装 検査"},
    {Meaning::kDuration,
     "time times duration* processing proc pt pj *zeit *zeiten *dauer temps durée tiempo* "
     "duración procesamiento tempo tempos duração processamento durata tijd czas süre* waktu "
     "время длительность 时间 時間 시간"},
    {Meaning::kDate, "date dates datum fecha data tarih* tanggal дата 日期"},
    {Meaning::kJob,
     "job jobs jobid jobname order orders orderid wo work_order auftrag aufträge auftrags* "
     "*auftrag bestell* commande* travail travaux ordre trabajo* pedido* orden órdenes ordem "
     "ordens trabalho* lavoro lavori ordine ordini commessa opdracht* zlecenie zlecenia "
     "zamówienie zakázka jobb työ munka iş sipariş pekerjaan pesanan заказ* работа работы "
     "замовлення εργασία 工件 作业 作業 订单 訂單 工单 ジョブ 注文 仕事 작업 주문"},
    {Meaning::kItem,
     "task tasks item items part parts lot batch piece article aufgabe* teil los charge tâche* "
     "pièce tarea* pieza lote artículo tarefa* peça compito lotto taak zadanie zadania úloha "
     "görev tugas задача задание деталь 任务 任務"},
    {Meaning::kName,
     "name names title bezeichnung nom désignation libellé nombre nome naam nazwa název namn "
     "nimi nama имя название наименование 名称 名稱 名前 이름"},
    {Meaning::kNumber,
     "id no nr num number numbers index idx unnamed code ref reference key row sn lfd nummer "
     "*nummer numéro número código codice kod lp sıra nomor номер код 编号 序号 編號 番号 번호"},
    {Meaning::kFiller,
     "of the in on at for per by to de du des la le del da do di dell em en der am van w na l "
     "d i j k all"},
    {Meaning::kFrom,
     "from previous prev predecessor before von vorher vorgänger de depuis précédent desde "
     "anterior da van od z из от 从 前"},
    {Meaning::kTo,
     "to next successor after following nach zu nachher nachfolger à vers suivant hacia hasta "
     "siguiente para seguinte naar do na в на 到 后 後"},
    {Meaning::kInitial,
     "initial start idle empty first none anfang leer début départ inicio inicial iniziale "
     "начало 初始"},
};

constexpr UnitWords kUnitWords[] = {
    {"seconds", 1,
     "s sec secs second seconds sek sekunde sekunden seconde secondes seg segundo segundos "
     "secondi detik с сек 秒"},
    {"minutes", 60,
     "min mins minute minutes minuten mn minuto minutos minuti minut minuty dk dakika menit "
     "мин минут минуты 分 分钟 分鐘 분"},
    {"hours", 3600,
     "h hr hrs hour hours std stunde stunden heure heures hora horas ora ore uur uren godz "
     "saat jam ч час часы часов 小时 小時 時間"},
    {"days", 86400,
     "d day days tag tage tagen jour jours día días giorno giorni dag dagen dni gün hari дн "
     "дни дней 天 日"},
    {"weeks", 604800, "wk week weeks woche wochen semaine semaines semana semanas"},
    {"no time", 0,
     "kg g t lb lbs ton tons tonnes l ml mm cm km pcs pc pieces units stk stück eur euro "
     "usd gbp € $ £ ¥ % kwh kw °c кг шт"},
};

}  // namespace

std::span<const WordList> Vocabulary() { return kWordLists; }

std::span<const UnitWords> UnitVocabulary() { return kUnitWords; }

}  // namespace flowgrid
